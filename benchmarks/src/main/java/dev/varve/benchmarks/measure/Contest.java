package dev.varve.benchmarks.measure;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Lets several sides take turns, so that whatever else the machine does falls on all alike. */
public record Contest(int rounds, Duration turn) {
  /** Rounds that are run and not counted, while the JIT compiler and the caches settle. */
  private static final int WARM_UP = 2;

  /** One side's work. */
  public interface Side {
    Sample takeTurn() throws Exception;
  }

  /** A side that runs this operation in so many threads. */
  public Side load(int threads, Sample.Operation operation) {
    return () -> Sample.of(threads, turn, operation);
  }

  /** Each side's samples, a round at a time. */
  public List<List<Sample>> between(Side... sides) throws Exception {
    return run(Math.min(WARM_UP, rounds - 1), rounds, sides);
  }

  /** The same with other counts, for work that is very long or very short. */
  public List<List<Sample>> run(int warmUp, int counted, Side... sides) throws Exception {
    List<List<Sample>> samples =
        Stream.<List<Sample>>generate(ArrayList::new).limit(sides.length).toList();
    for (int round = 0; round < warmUp + counted; round++) {
      for (int i = 0; i < sides.length; i++) {
        // Another side starts each round.
        int side = (i + round) % sides.length;
        Sample sample = sides[side].takeTurn();
        if (round >= warmUp) {
          samples.get(side).add(sample);
        }
      }
    }
    return samples;
  }
}
