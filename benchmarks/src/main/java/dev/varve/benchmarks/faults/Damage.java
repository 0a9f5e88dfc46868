package dev.varve.benchmarks.faults;

import dev.varve.StoreAdmin;
import dev.varve.Varve;
import dev.varve.benchmarks.faults.load.Workload;
import dev.varve.benchmarks.lab.Checks;
import dev.varve.benchmarks.lab.Service;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;

/**
 * Damages copies of a SQLite store. Each must give a Varve error, or findings from {@code store
 * check}, or else everything that was acknowledged.
 */
final class Damage {
  private static final int PAGE = 4_096;

  private enum Harm {
    ZEROED_PAGE,
    SCRAMBLED_PAGE,
    FLIPPED_BIT,
    CUT_SHORT
  }

  private Damage() {}

  static String run(Stage stage) throws IOException {
    Path file = stage.home().resolve("store.db");
    try (Workload workload = stage.workload("sqlite:" + file)) {
      try (Service service = stage.serve("sqlite:" + file)) {
        workload.start(service.httpPort());
        workload.awaitProgress();
        workload.awaitProgress();
        workload.settle(service.httpPort());
      }
      // Closing the last connection moves the log into the file.
      workload.auditAndCheck("sqlite:" + file);
      byte[] whole = Files.readAllBytes(file);
      Map<String, Integer> outcomes = new TreeMap<>();
      int copies = 4 * stage.plan().rounds();
      for (int i = 0; i < copies; i++) {
        Harm harm = Harm.values()[i % Harm.values().length];
        Path copy =
            Files.write(stage.home().resolve(i + ".db"), harmed(whole, harm, stage.random()));
        try {
          outcomes.merge(outcome(workload, "sqlite:" + copy), 1, Integer::sum);
        } catch (RuntimeException e) {
          throw new IllegalStateException("In copy " + i + ", " + harm + ": " + e, e);
        }
        Files.delete(copy);
      }
      Files.write(file, Arrays.copyOf(whole, whole.length / 2));
      Ran.of(stage.launcher("sqlite:" + file), "store", "check").requireRefusal(3, "damaged");
      return copies + " damaged copies: " + outcomes;
    }
  }

  private static byte[] harmed(byte[] whole, Harm harm, SplittableRandom random) {
    int at = 1 + random.nextInt(whole.length - 1);
    byte[] bytes = Arrays.copyOf(whole, harm == Harm.CUT_SHORT ? Math.max(at, PAGE) : whole.length);
    byte[] page = new byte[PAGE];
    if (harm == Harm.SCRAMBLED_PAGE) {
      random.nextBytes(page);
    }
    if (harm == Harm.FLIPPED_BIT) {
      bytes[at] ^= (byte) (1 << random.nextInt(Byte.SIZE));
    } else if (harm != Harm.CUT_SHORT) {
      System.arraycopy(page, 0, bytes, at - at % PAGE, PAGE);
    }
    return bytes;
  }

  private static String outcome(Workload workload, String store) {
    List<Object> findings = new ArrayList<>();
    try (StoreAdmin admin = StoreAdmin.open(store)) {
      admin.check(findings::add);
    } catch (VarveException e) {
      Checks.equal(ErrorCode.CORRUPT, e.code(), "the code of \"" + e.getMessage() + "\"");
      return "refused as corrupt";
    }
    if (!findings.isEmpty()) {
      return "found by store check";
    }
    try (Varve varve = Varve.open(store)) {
      workload.audit(varve);
    }
    return "all that was acknowledged reads right";
  }
}
