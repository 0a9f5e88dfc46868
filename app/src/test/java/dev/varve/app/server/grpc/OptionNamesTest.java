package dev.varve.app.server.grpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.Tenant;
import dev.varve.Varve;
import dev.varve.app.testing.GrpcServer;
import dev.varve.app.testing.InProcessCli;
import dev.varve.catalog.EnsureOptions;
import dev.varve.client.v1.CatalogGrpc;
import dev.varve.client.v1.CatalogProto.EnsureTableRequest;
import dev.varve.client.v1.FleetGrpc;
import dev.varve.client.v1.FleetProto.EnsureFleetRequest;
import dev.varve.error.VarveException;
import dev.varve.error.internal.CallerOption;
import dev.varve.schema.TableSchema;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A refusal from a server names its option as the caller's own interface does. */
class OptionNamesTest {
  static final String NARROW =
      """
      {"name": "t", "primary_key": ["id"], "columns": [{"name": "id", "type": "text"}]}""";
  static final String WIDE =
      NARROW.replace("}]", "}, {\"name\": \"allow_breaking\", \"type\": \"text\"}]");
  static final String UNSIGNED =
      "{\"metadata\": {\"version\": \"allow_unsigned\"}, \"rules\": [], \"tag_registry\": {}}";

  @TempDir Path home;
  GrpcServer server;

  @BeforeEach
  void serve() {
    server = GrpcServer.inMemory(home);
    server.store().tenant("default").catalog().ensure(TableSchema.parse(WIDE));
  }

  @AfterEach
  void stop() {
    server.close();
  }

  static String breaking(String option) {
    return "Cannot drop column allow_breaking in table t: rows would lose values. Pass "
        + option
        + " to do it all the same.";
  }

  static String unsigned(String option) {
    return "Cannot load rule set \"allow_unsigned\": it is not signed. Sign it with `varve rules sign`, or pass "
        + option
        + ".";
  }

  @Test
  void javaGetsItsNamesEmbeddedAndRemote() {
    TableSchema narrow = TableSchema.parse(NARROW);
    for (Varve varve : List.of(server.store(), server.client())) {
      Tenant tenant = varve.tenant("default");

      assertThatThrownBy(() -> tenant.catalog().ensure(narrow))
          .hasMessage(breaking("allowBreaking"))
          .isInstanceOfSatisfying(
              VarveException.class, e -> assertThat(e.context()).isEqualTo(Map.of("table", "t")));
      assertThatThrownBy(() -> tenant.rules().load(UNSIGNED, false))
          .hasMessage(unsigned("allowUnsigned"));
      assertThat(varve.fleet().ensurePage(narrow, EnsureOptions.defaults(), null).items())
          .extracting(outcome -> outcome.failure().orElseThrow().getMessage())
          .containsExactly(breaking("allowBreaking"));
    }
  }

  @Test
  void rawGrpcGetsTheNamesOfItsFields() {
    EnsureTableRequest change = EnsureTableRequest.newBuilder().setSchemaJson(NARROW).build();

    assertThatThrownBy(
            () ->
                CatalogGrpc.newBlockingStub(server.channel(server.token("default")))
                    .ensureTable(change))
        .hasMessage("FAILED_PRECONDITION: " + breaking("allow_breaking"));
    assertThat(
            FleetGrpc.newBlockingStub(server.channel(server.token("")))
                .ensureFleet(EnsureFleetRequest.newBuilder().setChange(change).build())
                .getItems(0)
                .getFailure()
                .getMessage())
        .isEqualTo(breaking("allow_breaking"));
  }

  @Test
  void theCommandLineGetsFlagsThroughAServer() {
    InProcessCli cli = server.cli(home, "default");

    assertThat(cli.input(NARROW).refused("catalog", "ensure", "-"))
        .contains(breaking("--allow-breaking"));
    assertThat(cli.input(UNSIGNED).refused("rules", "load", "-"))
        .contains(unsigned("--allow-unsigned"));
    assertThat(
            server.cli(home, "").input(NARROW).run("catalog", "ensure", "-", "--all-tenants").out())
        .contains(breaking("--allow-breaking"));
  }

  @Test
  void everyFlagThatTheDomainNamesExists() {
    String[] words = new InProcessCli(home).ok("completions").out().split("[^\\w-]+", -1);

    assertThat(CallerOption.values()).extracting(CallerOption::flag).isSubsetOf(words);
  }
}
