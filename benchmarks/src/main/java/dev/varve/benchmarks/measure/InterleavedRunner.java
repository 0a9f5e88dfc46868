package dev.varve.benchmarks.measure;

import java.io.PrintStream;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Measures several implementations (sides) in alternating turns, so that other load on the machine
 * affects them all alike.
 *
 * @param profiles where to print a {@link FlightRecorderProfile} of each side, from turns that are
 *     not counted
 */
public record InterleavedRunner(int rounds, Duration turn, @Nullable PrintStream profiles) {
  private static final int LEAST_WARM_UP = 2;
  private static final int MOST_WARM_UP = 20;

  /** The share of a round's time that the JIT compiler may still take, once all is warm. */
  private static final double COMPILING = 0.05;

  /** One side's work. */
  public interface Side {
    LatencySample takeTurn() throws Exception;
  }

  /** A side that runs this operation in this many threads. */
  public Side load(int threads, LatencySample.TimedOperation operation) {
    return () -> LatencySample.of(threads, turn, operation);
  }

  /** Each side's samples, a round at a time, from when this JVM's compiler has settled. */
  public List<List<LatencySample>> measure(Side... sides) throws Exception {
    CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
    for (int round = 1; rounds > 1 && round <= MOST_WARM_UP; round++) {
      long before = compiler.getTotalCompilationTime();
      for (Side side : sides) {
        side.takeTurn();
      }
      long compiling = compiler.getTotalCompilationTime() - before;
      if (round >= LEAST_WARM_UP && compiling < COMPILING * sides.length * turn.toMillis()) {
        break;
      }
    }
    return run(0, rounds, sides);
  }

  /** The same for work that a service does, whose compiler cannot be seen from here. */
  public List<List<LatencySample>> measureThroughService(Side... sides) throws Exception {
    return run(rounds > 1 ? MOST_WARM_UP : 0, rounds, sides);
  }

  /** The same with other counts, for work that is very long or very short. */
  public List<List<LatencySample>> run(int warmUp, int counted, Side... sides) throws Exception {
    List<List<LatencySample>> samples =
        Stream.<List<LatencySample>>generate(ArrayList::new).limit(sides.length).toList();
    for (int round = 0; round < warmUp + counted; round++) {
      for (int i = 0; i < sides.length; i++) {
        // Another side starts each round.
        int side = (i + round) % sides.length;
        LatencySample sample = sides[side].takeTurn();
        if (round >= warmUp) {
          samples.get(side).add(sample);
        }
      }
    }
    for (int side = 0; profiles != null && side < sides.length; side++) {
      profiles.println("Side " + (side + 1) + ", " + profile(sides[side]).summary());
    }
    return samples;
  }

  private static FlightRecorderProfile profile(Side side) throws Exception {
    return FlightRecorderProfile.of(
        () -> {
          side.takeTurn();
          side.takeTurn();
        });
  }
}
