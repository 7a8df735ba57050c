"""Runs fitkit's plans on Spark. It knows RDDs of bytes and nothing of what they mean.

On the driver it takes calls from Node over a Unix socket. On an executor it hands each partition to a
Node process as a file. See docs/architecture.md.
"""

import gc
import itertools
import json
import os
import shutil
import socket
import struct
import subprocess
import sys
import tempfile
import threading
import uuid
from concurrent.futures import ThreadPoolExecutor

EXECUTOR = "fitkit-executor.mjs"
CHUNK = 1 << 22
LARGEST_INLINE = 1 << 16
# A frame's target partition, its place among that partition's frames, and its length.
FRAME = struct.Struct("<IdI")


# ---- On an executor


class Node:
    """The Node process of one Python worker. It ends when its input closes."""

    current = None

    def __init__(self, paths):
        from pyspark import SparkFiles

        self.path = next(filter(shutil.which, paths), None)
        if self.path is None:
            raise failure(
                f"there is no Node at {' or '.join(paths)} on the executor {socket.gethostname()}. "
                "Install Node on every executor, or pass its path as nodePath."
            )
        command = [self.path, SparkFiles.get(EXECUTOR)]
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.order = None
        # PySpark collects garbage after each task, and going through its own modules is most of a short one.
        gc.freeze()

    @classmethod
    def run(cls, paths, order, site):
        node, cls.current = cls.current, None
        if node is None or node.process.poll() is not None:
            node = cls(paths)
        answer = node.ask(order, site)
        cls.current = node
        if answer.strip():
            raise RuntimeError("fitkit-failure " + answer.decode())

    def ask(self, order, site):
        """An order that Node has from the last task is not sent again."""
        name, value = order
        body = b"" if name == self.order else getattr(value, "value", value)
        self.order = name
        try:
            write_message(self.process.stdin, site, [body])
            answer = self.process.stdout.readline()
        except BrokenPipeError:
            answer = b""
        if answer.startswith(b"fitkit"):
            return answer[len(b"fitkit") :]
        self.process.kill()
        raise failure(
            f"{self.path} ended with the status {self.process.wait()} on the executor "
            f"{socket.gethostname()}. It must be Node 20.19 or later, with memory for a partition. "
            "The executor's log has its last words."
        )


def failure(message):
    return RuntimeError("fitkit-failure " + json.dumps({"code": "engine", "message": "Spark: " + message}))


def scratch_folder():
    """Spark removes an executor's local folders when that ends."""
    folder = os.path.join(os.environ["SPARK_LOCAL_DIRS"].split(",")[0], "fitkit")
    os.makedirs(folder, mode=0o700, exist_ok=True)
    return folder


def run_node(paths, order, partition, inputs, read):
    folder = scratch_folder()
    with tempfile.TemporaryDirectory(dir=folder) as own:
        names = [os.path.join(own, str(i)) for i in range(len(inputs) + 1)]
        for name, records in zip(names, inputs):
            with open(name, "wb") as file:
                file.writelines(records)
        Node.run(paths, order, {"partition": partition, "folder": folder, "inputs": names[:-1], "output": names[-1]})
        with open(names[-1], "rb") as file:
            yield from read(file)


def read_chunks(file):
    return iter(lambda: file.read(CHUNK), b"")


def read_frames(file):
    for head in iter(lambda: file.read(FRAME.size), b""):
        yield head + file.read(FRAME.unpack(head)[2])


def join_lines(lines):
    for batch in iter(lambda: list(itertools.islice(lines, 1024)), []):
        batch.append(b"")
        yield b"\n".join(batch)


def target_of(frame):
    return FRAME.unpack_from(frame)[0]


def body_of(frame):
    return frame[FRAME.size :]


def in_order(pairs):
    return sorted((frame for _, frame in pairs), key=lambda frame: FRAME.unpack_from(frame)[1])


# ---- On the driver


class Driver:
    """Each public method is a call that Node can make."""

    def start(self, conf, nodePaths):
        from pyspark import SparkConf, SparkContext
        from pyspark.sql import SparkSession

        self.sc = SparkContext(conf=SparkConf().setAll(conf.items()))
        self.spark = SparkSession(self.sc)
        self.sc.addPyFile(__file__)
        self.sc.addFile(os.path.join(os.path.dirname(__file__), EXECUTOR))
        self.node_paths = nodePaths
        self.rdds, self.anchors = {}, {}

    def status(self, group):
        tracker = self.sc.statusTracker()
        jobs = filter(None, map(tracker.getJobInfo, tracker.getJobIdsForGroup(group)))
        stages = [stage for job in jobs for stage in map(tracker.getStageInfo, job.stageIds) if stage]
        members = len(self.sc._jsc.sc().statusTracker().getExecutorInfos())
        return {
            "done": sum(stage.numCompletedTasks for stage in stages),
            "tasks": sum(stage.numTasks for stage in stages),
            "hasExecutors": members > 1 or self.sc._jsc.sc().isLocal(),
            "cores": self.sc.defaultParallelism,
        }

    def cancel(self, group):
        self.sc.cancelJobGroup(group)

    def split(self, id, paths, size):
        """Keeps the lines of some files, with one split of one file in each partition, and lists those."""
        from pyspark import RDD
        from pyspark.serializers import NoOpSerializer

        session = self.spark.newSession()
        for name in ["maxPartitionBytes", "openCostInBytes"]:
            session.conf.set("spark.sql.files." + name, size)
        # As text, bytes that are not UTF-8 would be lost. With this separator, no others are.
        column = session.read.text(paths, lineSep="\n").selectExpr("cast(value as binary)")
        lines = getattr(column._jdf, "as")(self.sc._jvm.org.apache.spark.sql.Encoders.BINARY()).javaRDD()
        self.rdds[id] = RDD(lines, self.sc, NoOpSerializer()).mapPartitions(join_lines)
        files = [partition.files() for partition in lines.partitions()]
        return [[{"path": own.toPath().toString(), "start": own.start()} for own in some] for some in files]

    def keep(self, id, plan, isCheckpoint):
        from pyspark import RDD, StorageLevel

        rdd = self._build(plan, read_chunks, [])
        rdd.persist(StorageLevel.DISK_ONLY_2 if isCheckpoint else StorageLevel.DISK_ONLY)
        if isCheckpoint:
            rdd.checkpoint() if self.sc.getCheckpointDir() else rdd.localCheckpoint()
        # An anchor has no records. It draws a task to where its partition is, and moves nothing.
        anchor = RDD(rdd._jrdd.sample(False, 0.0), self.sc)
        self.rdds[id], self.anchors[id] = rdd, anchor.persist(StorageLevel.MEMORY_AND_DISK)

    def drop(self, ids):
        for id in ids:
            for rdd in filter(None, [self.rdds.pop(id, None), self.anchors.pop(id, None)]):
                rdd.unpersist()

    def collect(self, group, plan, partitions=None):
        return self._run(group, plan, lambda rdd: self.sc.runJob(rdd, iter, partitions))

    def save(self, group, plan, path, codec=None):
        self._run(group, plan, lambda rdd: rdd.map(body_of).saveAsTextFile(path, codec))

    def _run(self, group, plan, action):
        self.sc.setJobGroup(group, "fitkit", interruptOnCancel=True)
        broadcasts = []
        try:
            return action(self._build(plan, read_frames, broadcasts))
        finally:
            for broadcast in broadcasts:
                broadcast.destroy()

    def _build(self, plan, read, broadcasts):
        kind = plan["kind"]
        if kind == "kept":
            return self.rdds[plan["id"]]
        if kind == "near":
            return self.anchors[plan["id"]]
        if kind == "given":
            return self.sc.parallelize(plan["records"], len(plan["records"]))
        if kind == "shuffle":
            keyed = self._build(plan["input"], read_frames, broadcasts).keyBy(target_of)
            return keyed.partitionBy(plan["count"], int).mapPartitions(in_order)

        order, paths = plan["order"], self.node_paths
        if len(order) > LARGEST_INLINE:
            broadcasts.append(order := self.sc.broadcast(order))
        named = (uuid.uuid4().hex, order)
        rdd, *others = [self._build(own, read_frames, broadcasts) for own in plan["inputs"]]
        if others:
            pairs = (rdd.glom().cartesian if plan.get("isCrossed") else rdd.glom().zip)(others[0].glom())
            return pairs.mapPartitionsWithIndex(lambda i, one: run_node(paths, named, i, list(one)[0], read))
        is_near = plan["inputs"][0]["kind"] == "near"
        return rdd.mapPartitionsWithIndex(
            lambda i, records: run_node(paths, named, i, list(records) if is_near else [records], read)
        )

    def list(self, path, isPattern):
        """All files at or below a path, or those that match a pattern. It is None if nothing is there."""
        system, where = self._locate(path)
        if isPattern and not system.exists(where):
            found = [own for own in system.globStatus(where) or [] if own.isFile()]
        elif system.exists(where):
            files = system.listFiles(where, True)
            found = list(iter(lambda: files.next() if files.hasNext() else None, None))
        else:
            return None
        return {
            "root": system.makeQualified(where).toString(),
            "files": [
                {"path": own.getPath().toString(), "size": own.getLen(), "time": own.getModificationTime()}
                for own in found
            ],
        }

    def qualify(self, paths):
        return [self.list(path, False)["files"][0] for path in paths]

    def head(self, path, length):
        system, where = self._locate(path)
        codecs = self.sc._jvm.org.apache.hadoop.io.compress.CompressionCodecFactory(system.getConf())
        codec, stream = codecs.getCodec(where), system.open(where)
        try:
            return bytes((codec.createInputStream(stream) if codec else stream).readNBytes(length))
        finally:
            stream.close()

    def move(self, pairs):
        """Renames each path in turn. If one fails, the earlier ones get their names back."""
        for done, (old, new) in enumerate(pairs):
            try:
                self._rename(old, new)
            except Exception:
                for before, after in reversed(pairs[:done]):
                    self._rename(after, before)
                raise

    def remove(self, paths):
        for system, where in map(self._locate, paths):
            system.delete(where, True)

    def _rename(self, old, new):
        system, where = self._locate(old)
        if not system.rename(where, self._locate(new)[1]):
            raise OSError(f"{old} cannot be renamed")

    def _locate(self, path):
        where = self.sc._jvm.org.apache.hadoop.fs.Path(path)
        return where.getFileSystem(self.sc._jsc.hadoopConfiguration()), where


def write_message(stream, value, blobs):
    """JSON, and then the bytes whose sizes it lists."""
    text = json.dumps({"value": value, "sizes": [len(blob) for blob in blobs]}).encode()
    for part in [struct.pack("<I", len(text)), text, *blobs]:
        stream.write(part)
    stream.flush()


def read_message(stream):
    head = stream.read(4)
    if len(head) < 4:
        return None
    text = stream.read(struct.unpack("<I", head)[0])
    blobs = [stream.read(size) for size in json.loads(text)["sizes"]]
    return json.loads(text, object_hook=lambda own: blobs[own["$blob"]] if "$blob" in own else own)["value"]


def serve(driver, channel):
    reader, writer, lock = channel.makefile("rb"), channel.makefile("wb"), threading.Lock()

    def answer(call):
        blobs = []
        try:
            result = getattr(driver, call["method"])(**call["arguments"])
            as_blob = lambda blob: blobs.append(blob) or {"$blob": len(blobs) - 1}
            reply = {"id": call["id"], "result": json.loads(json.dumps(result, default=as_blob))}
        except Exception as error:
            reply = {"id": call["id"], "error": f"{type(error).__name__}: {error}"}
        with lock:
            write_message(writer, reply, blobs)

    # Each thread holds one of the JVM's, so they are reused. Waiting jobs must not hold up a cancel.
    jobs, others = ThreadPoolExecutor(64), ThreadPoolExecutor(8)
    for call in iter(lambda: read_message(reader), None):
        (others if call["method"] in ("status", "cancel") else jobs).submit(answer, call)


def main(address):
    """The socket closes when Node does, however that ends, and Spark goes with it."""
    driver = Driver()
    try:
        with socket.socket(socket.AF_UNIX) as channel:
            channel.connect(address)
            serve(driver, channel)
    finally:
        stopping = threading.Thread(target=lambda: hasattr(driver, "sc") and driver.sc.stop(), daemon=True)
        stopping.start()
        stopping.join(10)
        shutil.rmtree(os.path.dirname(address), ignore_errors=True)
        os._exit(0)


if __name__ == "__main__":
    # Executors must find these functions in a module, so that a worker keeps its Node between tasks.
    import fitkit_bridge

    fitkit_bridge.main(sys.argv[1])
