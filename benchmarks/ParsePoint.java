import org.apache.spark.api.java.function.Function;
import org.apache.spark.mllib.linalg.Vector;
import org.apache.spark.mllib.linalg.Vectors;

/** Reads a line of two numbers for MLlib, in Java, so that no row of the peer's goes through Python. */
public class ParsePoint implements Function<String, Vector> {
  public Vector call(String line) {
    int space = line.indexOf(' ');
    return Vectors.dense(
        Double.parseDouble(line.substring(0, space)), Double.parseDouble(line.substring(space + 1)));
  }
}
