package dev.varve.benchmarks.faults;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.Tenant;
import dev.varve.Varve;
import dev.varve.benchmarks.faults.load.LoopbackHttpApi;
import dev.varve.benchmarks.lab.BenchmarkBackend;
import dev.varve.benchmarks.lab.ResultChecks;
import dev.varve.benchmarks.lab.VarveLauncher;
import dev.varve.benchmarks.lab.VarveServiceProcess;
import dev.varve.schema.TableSchema;
import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * A fault scenario that sends requests just under and far over each size limit, to a service with a
 * small heap.
 */
final class RequestLimitScenario {
  private static final String HEAP = "128m";
  private static final int MIB = 1 << 20;

  /**
   * How long a refusal may take. It allows for sending 9 MiB to a cold service on a busy machine.
   */
  private static final Duration REFUSAL_TIMEOUT = Duration.ofSeconds(20);

  private RequestLimitScenario() {}

  static String run(ScenarioContext scenarioContext) throws IOException {
    String store = scenarioContext.freshStore();
    List<String> broken = new ArrayList<>();
    long slowest = 0;
    try (VarveServiceProcess service =
            new VarveServiceProcess(new VarveLauncher(scenarioContext.home(), store, HEAP));
        Varve varve = Varve.open(store)) {
      Tenant tenant = varve.tenant("default");
      tenant.catalog().ensure(TableSchema.parse(LimitProbe.TABLE));
      LoopbackHttpApi api = new LoopbackHttpApi(service.httpPort());
      String token = scenarioContext.tokens().of("default");
      for (LimitProbe limit : LimitProbe.ALL) {
        LoopbackHttpApi.Reply under =
            api.send(token, limit.route(), limit.body().apply(limit.under()), null);
        if (!under.isOk()) {
          broken.add("just under the limit of " + limit.name() + ": " + under);
        }
        long entries = tenant.ledger().size();
        String body = limit.body().apply(limit.over());
        long started = System.nanoTime();
        LoopbackHttpApi.Reply over = api.send(token, limit.route(), body, null);
        slowest = Math.max(slowest, System.nanoTime() - started);
        if ((over.status() != 413 && over.status() != 400)
            || !over.member("detail").contains(limit.words())
            || tenant.ledger().size() != entries) {
          broken.add("far over the limit of " + limit.name() + ": " + over);
        }
      }
      ResultChecks.require(broken.isEmpty(), "each limit holds:\n" + String.join("\n", broken));
      ResultChecks.require(
          slowest < REFUSAL_TIMEOUT.toNanos(),
          "each refusal is quick: one took " + slowest + " ns");
      endlessRequest(service, token);
      ResultChecks.equal(
          200,
          api.send(token, "GET /v1/tables/things/records/a", null, null).status(),
          "a read afterwards");
    }
    // No store has a part in reading SQL, so one backend's run is enough.
    boolean sql = scenarioContext.backend() == BenchmarkBackend.SQLITE;
    if (sql) {
      sqlFile(scenarioContext, store);
    }
    return "%s limits, a request of 1 GiB%s, in a heap of %s; the slowest refusal took %s ms"
        .formatted(LimitProbe.ALL.size(), sql ? " and a SQL file" : "", HEAP, slowest / 1_000_000);
  }

  /** The answer must come before the body has been sent. */
  private static void endlessRequest(VarveServiceProcess service, String token) throws IOException {
    try (RawClient client = new RawClient(service.httpPort())) {
      client.begin("POST /v1/tables/things/records", token, 1 << 30);
      String answer = client.awaitText("8 MiB");
      ResultChecks.require(
          answer.startsWith("HTTP/1.1 413"), "a request of 1 GiB is refused: " + answer);
    }
  }

  private static void sqlFile(ScenarioContext scenarioContext, String store) throws IOException {
    VarveLauncher launcher = new VarveLauncher(scenarioContext.home(), store, HEAP);
    Path file = scenarioContext.home().resolve("dump.sql");
    if (!scenarioContext.settings().quick()) {
      writeSql(file, 64 * MIB);
      CommandResult under =
          CommandResult.of(
              new VarveLauncher(scenarioContext.home(), store, "256m"),
              "catalog",
              "import",
              file.toString(),
              "--max-time",
              "4m");
      ResultChecks.require(
          under.status() == 0, "a SQL file of just under 64 MiB is imported: " + under);
    }
    writeSql(file, 256 * MIB);
    CommandResult.of(launcher, "catalog", "import", file.toString()).requireRefusal(2, "64 MiB");
  }

  private static void writeSql(Path file, int mostBytes) throws IOException {
    try (BufferedWriter out = Files.newBufferedWriter(file, UTF_8)) {
      out.write("CREATE TABLE notes (id INTEGER PRIMARY KEY, note TEXT);\n");
      String line = "INSERT INTO notes (note) VALUES ('" + "x".repeat(987) + "');\n";
      for (int left = mostBytes - 100; left >= line.length(); left -= line.length()) {
        out.write(line);
      }
    }
  }
}
