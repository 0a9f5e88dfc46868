package dev.varve.app.server.grpc;

import static org.assertj.core.api.Assertions.*;

import dev.varve.Tenant;
import dev.varve.Varve;
import dev.varve.app.server.auth.Scope;
import dev.varve.app.testing.GrpcServer;
import dev.varve.app.testing.HookedStore;
import dev.varve.app.testing.SampleSchemas;
import dev.varve.catalog.EnsureResult;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.VarveLimits;
import dev.varve.ledger.Ledger;
import dev.varve.ledger.LedgerQuery;
import dev.varve.records.Filter;
import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.records.Table;
import dev.varve.records.Transaction;
import dev.varve.records.WriteBatch;
import dev.varve.records.WriteResult;
import dev.varve.schema.TableSchema;
import dev.varve.testservers.FaultInjectingProxy;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.*;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The Java client when the network or the server lets it down. */
class RemoteClientTest {
  private static final TableSchema NOTES = TableSchema.parse(SampleSchemas.NOTES);

  @TempDir Path home;
  final HookedStore store = new HookedStore();
  GrpcServer server;
  FaultInjectingProxy proxy;
  Varve client;
  Tenant tenant;

  @BeforeEach
  void serve() throws IOException {
    server = new GrpcServer(Varve.builder().open(store), home);
    proxy = new FaultInjectingProxy(server.port());
    client = server.client("grpc://127.0.0.1:" + proxy.port());
    tenant = client.tenant("default");
    tenant.catalog().ensure(NOTES);
  }

  @AfterEach
  void stop() throws IOException {
    proxy.close();
    server.close();
  }

  private static VarveException failure(Runnable call) {
    return catchThrowableOfType(VarveException.class, call::run);
  }

  @Test
  void theLedgerRecordsTheEndUserBesideTheTokensSubject() {
    client.as("zoë").tenant("default").table("notes").put(Row.of("id", "1"));
    tenant.table("notes").put(Row.of("id", "2"));
    client.as("zoë").tenants().create("hers");

    LedgerQuery hers = LedgerQuery.all().actor("zoë");
    for (Ledger ledger : List.of(tenant.ledger(), client.adminLedger())) {
      assertThat(ledger.entries(hers))
          .singleElement()
          .satisfies(
              entry -> {
                assertThat(entry.actorDid()).isEqualTo("did:varve:tester");
                assertThat(entry.payloadJson()).contains("\"on_behalf_of\":\"did:varve:zo%C3%AB\"");
              });
      assertThat(ledger.verify().problem()).isNull();
    }
  }

  @Test
  void aWriteWhoseAnswerIsLostIsAppliedOnceAndGetsItsFirstResult() {
    tenant.table("notes").put(Row.of("id", "doomed"));
    long before = tenant.ledger().size();
    store.afterNextCommit(proxy::cutAll);

    assertThat(tenant.table("notes").delete("doomed")).isTrue();
    assertThat(tenant.ledger().size()).isEqualTo(before + 1);
  }

  @Test
  void aReadIsSentAgain() {
    tenant.table("notes").put(Row.of("id", "wanted"));
    proxy.cutBefore("wanted");

    assertThat(tenant.table("notes").get("wanted")).isPresent();
  }

  @Test
  void aWriteWithNoKeyIsNotSentAgain() {
    store.afterNextCommit(proxy::cutAll);

    assertThat(failure(() -> client.tenants().create("acme")).code())
        .isEqualTo(ErrorCode.OUTCOME_UNKNOWN);
    assertThat(client.tenants().describe("acme").name()).isEqualTo("acme");
  }

  @Test
  void aWritePastItsDeadlineHasAnUnknownOutcome() {
    CompletableFuture<Void> released = new CompletableFuture<>();
    Table<Row> notes = server.client(server.url() + "?timeout=2").tenant("default").table("notes");
    store.afterNextCommit(released::join);

    VarveException failure = failure(() -> notes.put(Row.of("id", "slow")));
    released.complete(null);

    assertThat(failure.code()).isEqualTo(ErrorCode.OUTCOME_UNKNOWN);
    assertThat(failure).hasMessageContaining("deadline_exceeded");
  }

  @Test
  void aServerThatIsNotThereIsAnErrorAndNothingIsInDoubt() throws IOException {
    proxy.close();
    VarveException opening = failure(() -> server.client("grpc://127.0.0.1:" + proxy.port()));

    assertThat(opening.code()).isEqualTo(ErrorCode.UNAVAILABLE);
    assertThat(failure(() -> client.tenants().create("acme")).code())
        .isEqualTo(ErrorCode.UNAVAILABLE);
  }

  @Test
  void aTokenThatFailsOnTheSecondTryLeavesTheOutcomeUnknown() {
    Iterator<String> onlyOne = List.of(server.token("default")).iterator();
    try (Varve varve =
        Varve.builder().tokens(name -> onlyOne.next()).open("grpc://127.0.0.1:" + proxy.port())) {
      store.afterNextCommit(proxy::cutAll);

      assertThat(
              failure(() -> varve.tenant("default").table("notes").put(Row.of("id", "a"))).code())
          .isEqualTo(ErrorCode.OUTCOME_UNKNOWN);
    }
  }

  @Test
  void aTransactionThatOnlyReadsNeedsOnlyToRead() {
    try (Varve varve =
        Varve.open(
            server.url() + "?token=" + server.token("default", Set.of(Scope.RECORDS_READ)))) {
      Tenant reader = varve.tenant("default");
      long count = reader.fromTransaction(tx -> tx.table("notes").query(Query.all()).count());

      assertThat(count).isZero();
      assertThat(
              failure(() -> reader.inTransaction(tx -> tx.table("notes").put(Row.of("id", "a"))))
                  .code())
          .isEqualTo(ErrorCode.PERMISSION_DENIED);
    }
  }

  @Test
  void aFilterOfTheGreatestDepthArrives() {
    tenant.table("notes").put(Row.of("id", "a"));
    Filter deepest =
        Stream.iterate(Filter.eq("id", "a"), filter -> Filter.and(filter))
            .skip(VarveLimits.DEPTH - 1)
            .findFirst()
            .orElseThrow();

    assertThat(tenant.table("notes").query(Query.where(deepest))).hasSize(1);
  }

  @Test
  void ensuringTheSameSchemaCommitsNothing() {
    int before = store.commits.get();

    assertThat(tenant.catalog().ensure(NOTES).outcome()).isEqualTo(EnsureResult.Outcome.UNCHANGED);
    assertThat(store.commits).hasValue(before);
  }

  @Test
  void aCallersOwnKeyHoldsInAnyScript() {
    WriteBatch batch = new WriteBatch().put("notes", Row.of("id", "a"));
    WriteResult first = tenant.withIdempotencyKey("ключ 1").write(batch);

    assertThat(server.store().tenant("default").withIdempotencyKey("ключ 1").write(batch))
        .isEqualTo(first);
    assertThat(failure(() -> tenant.withIdempotencyKey("ключ 1").table("notes").delete("a")))
        .hasMessageContaining("different request");
  }

  @Test
  void aRepeatedTransactionSucceedsAndChangesNothing() {
    Tenant keyed = tenant.withIdempotencyKey("request");
    Function<Transaction, String> append =
        transaction -> {
          Table<Row> notes = transaction.table("notes");
          String body = notes.get("a").map(row -> row.get("body", String.class)).orElse("") + "x";
          notes.put(Row.of("id", "a").with("body", body));
          return body;
        };

    assertThat(keyed.fromTransaction(append)).isEqualTo("x");
    assertThat(keyed.fromTransaction(append)).isNull();
    keyed.inTransaction(
        transaction -> {
          throw new IllegalStateException("found " + transaction.table("notes").get("a"));
        });

    assertThat(tenant.table("notes").get("a").orElseThrow().get("body")).isEqualTo("x");
  }

  @Test
  void anErrorKeepsItsCodeMessageAndContext() {
    List<Row> twins =
        List.of(Row.of("id", "a").with("body", "é"), Row.of("id", "b").with("body", "é"));
    VarveException embedded =
        failure(() -> server.store().tenant("default").table("notes").putAll(twins));
    VarveException remote = failure(() -> tenant.table("notes").putAll(twins));

    assertThat(remote.code()).isEqualTo(ErrorCode.ALREADY_EXISTS);
    assertThat(remote.getMessage()).isEqualTo(embedded.getMessage());
    assertThat(remote.context()).isNotEmpty().isEqualTo(embedded.context());
  }

  @Test
  void halfASurrogatePairDoesNotBecomeAnotherKey() {
    tenant.table("notes").put(Row.of("id", "?"));

    assertThat(failure(() -> tenant.table("notes").delete("\ud800")).code())
        .isEqualTo(ErrorCode.INVALID_ARGUMENT);
    assertThat(tenant.table("notes").get("?")).isPresent();
  }

  @Test
  void theUrlAloneCanCarryTheToken() {
    try (Varve varve = Varve.open(server.url() + "?token=" + server.token("default"))) {
      assertThat(varve.tenant("default").catalog().list()).hasSize(1);
    }
  }
}
