package dev.varve.benchmarks.faults;

import dev.varve.StoreAdmin;
import dev.varve.Varve;
import dev.varve.benchmarks.faults.load.FaultWorkload;
import dev.varve.benchmarks.lab.ResultChecks;
import dev.varve.benchmarks.lab.VarveServiceProcess;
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
 * A fault scenario that corrupts copies of a SQLite store. Each copy must give a Varve error, or
 * findings from {@code store check}, or else return everything that was acknowledged.
 */
final class FileCorruptionScenario {
  private static final int PAGE = 4_096;

  private enum CorruptionKind {
    ZEROED_PAGE,
    SCRAMBLED_PAGE,
    FLIPPED_BIT,
    CUT_SHORT
  }

  private FileCorruptionScenario() {}

  static String run(ScenarioContext scenarioContext) throws IOException {
    Path file = scenarioContext.home().resolve("store.db");
    try (FaultWorkload workload = scenarioContext.workload("sqlite:" + file)) {
      try (VarveServiceProcess service = scenarioContext.serve("sqlite:" + file)) {
        workload.start(service.httpPort());
        workload.awaitProgress();
        workload.awaitProgress();
        workload.settle(service.httpPort());
      }
      // Closing the last connection moves the log into the file.
      workload.auditAndCheck("sqlite:" + file);
      byte[] whole = Files.readAllBytes(file);
      Map<String, Integer> outcomes = new TreeMap<>();
      int copies = 4 * scenarioContext.settings().rounds();
      for (int i = 0; i < copies; i++) {
        CorruptionKind kind = CorruptionKind.values()[i % CorruptionKind.values().length];
        Path copy =
            Files.write(
                scenarioContext.home().resolve(i + ".db"),
                corrupt(whole, kind, scenarioContext.random()));
        try {
          outcomes.merge(outcome(workload, "sqlite:" + copy), 1, Integer::sum);
        } catch (RuntimeException e) {
          throw new IllegalStateException("In copy " + i + ", " + kind + ": " + e, e);
        }
        Files.delete(copy);
      }
      Files.write(file, Arrays.copyOf(whole, whole.length / 2));
      CommandResult.of(scenarioContext.launcher("sqlite:" + file), "store", "check")
          .requireRefusal(3, "damaged");
      return copies + " damaged copies: " + outcomes;
    }
  }

  private static byte[] corrupt(byte[] whole, CorruptionKind kind, SplittableRandom random) {
    int at = 1 + random.nextInt(whole.length - 1);
    byte[] bytes =
        Arrays.copyOf(whole, kind == CorruptionKind.CUT_SHORT ? Math.max(at, PAGE) : whole.length);
    byte[] page = new byte[PAGE];
    if (kind == CorruptionKind.SCRAMBLED_PAGE) {
      random.nextBytes(page);
    }
    if (kind == CorruptionKind.FLIPPED_BIT) {
      bytes[at] ^= (byte) (1 << random.nextInt(Byte.SIZE));
    } else if (kind != CorruptionKind.CUT_SHORT) {
      System.arraycopy(page, 0, bytes, at - at % PAGE, PAGE);
    }
    return bytes;
  }

  private static String outcome(FaultWorkload workload, String store) {
    List<Object> findings = new ArrayList<>();
    try (StoreAdmin admin = StoreAdmin.open(store)) {
      admin.check(findings::add);
    } catch (VarveException e) {
      ResultChecks.equal(ErrorCode.CORRUPT, e.code(), "the code of \"" + e.getMessage() + "\"");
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
