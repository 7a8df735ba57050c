import java.io.File;
import java.io.FileOutputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.apache.hadoop.yarn.server.MiniYARNCluster;

/** Starts HDFS and YARN on loopback, writes their settings to a folder, and runs until its input ends. */
public class MiniHadoop {
  public static void main(String[] words) throws Exception {
    // The servers' threads would keep a failed start alive.
    Thread.currentThread().setUncaughtExceptionHandler((thread, error) -> {
      error.printStackTrace();
      Runtime.getRuntime().halt(1);
    });
    File folder = new File(words[0]);
    System.setProperty("test.build.data", new File(folder, "data").getPath());

    Configuration settings = new YarnConfiguration();
    settings.set("dfs.blocksize", "1048576");
    settings.set("yarn.minicluster.yarn.nodemanager.resource.memory-mb", "8192");
    settings.set("yarn.scheduler.capacity.maximum-am-resource-percent", "1");
    settings.set("yarn.scheduler.capacity.root.queues", "default");
    settings.set("yarn.scheduler.capacity.root.default.capacity", "100");
    settings.set("yarn.nodemanager.disk-health-checker.enable", "false");
    settings.set("yarn.nodemanager.vmem-check-enabled", "false");
    for (String server : new String[] {"resourcemanager", "nodemanager"}) {
      settings.set("yarn." + server + ".hostname", "127.0.0.1");
      settings.set("yarn." + server + ".bind-host", "127.0.0.1");
    }

    MiniDFSCluster hdfs = new MiniDFSCluster.Builder(settings).build();
    hdfs.waitActive();
    MiniYARNCluster yarn = new MiniYARNCluster("fitkit", 1, 1, 1);
    yarn.init(settings);
    yarn.start();
    yarn.waitForNodeManagersToConnect(60_000);

    // This class is in the jar of the mini cluster, which Spark does not have.
    yarn.getConfig().unset("net.topology.node.switch.mapping.impl");
    try (FileOutputStream file = new FileOutputStream(new File(folder, "yarn-site.xml"))) {
      yarn.getConfig().writeXml(file);
    }
    System.out.println("Ready at " + hdfs.getURI() + ".");
    System.in.read();
    System.exit(0);
  }
}
