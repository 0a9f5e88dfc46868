package dev.varve.app.server.grpc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Tenant;
import dev.varve.Varve;
import dev.varve.app.testing.GrpcServer;
import dev.varve.app.testing.TestBackend;
import dev.varve.records.Filter;
import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.records.Table;
import dev.varve.records.Transaction;
import dev.varve.schema.ColumnType;
import dev.varve.schema.Index;
import dev.varve.schema.TableSchema;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.*;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Many callers at once, through real servers. */
@Timeout(value = 5, unit = TimeUnit.MINUTES)
class ManyClientsTest {
  private static final int ACCOUNTS = 6;
  private static final long OPENING_BALANCE = 100;
  private static final TableSchema SCHEMA =
      TableSchema.builder("accounts")
          .column("id", ColumnType.INT32)
          .column("owner", ColumnType.TEXT)
          .column("balance", ColumnType.INT64)
          .primaryKey("id")
          .index(Index.of("by_balance", "balance"))
          .build();

  public record Account(int id, String owner, Long balance) {}

  @TempDir Path home;
  private final ExecutorService threads = Executors.newFixedThreadPool(64);

  @AfterEach
  void endThreads() {
    threads.shutdownNow();
  }

  private static void open(Tenant tenant) {
    tenant.catalog().ensure(SCHEMA);
    tenant
        .table("accounts", Account.class)
        .putAll(
            IntStream.range(0, ACCOUNTS)
                .mapToObj(id -> new Account(id, tenant.name(), OPENING_BALANCE))
                .toList());
  }

  private <T> List<T> atOnce(int count, IntFunction<T> work) {
    List<CompletableFuture<T>> started =
        IntStream.range(0, count)
            .mapToObj(i -> CompletableFuture.supplyAsync(() -> work.apply(i), threads))
            .toList();
    return started.stream().map(CompletableFuture::join).toList();
  }

  @ParameterizedTest
  @EnumSource
  void transfersThroughTwoServersKeepTheirSum(TestBackend backend) {
    int clients = 6;
    int transfers = Integer.getInteger("varve.transfers", 10);
    try (TestBackend.EmptyStore store = backend.emptyStore(home);
        GrpcServer first = new GrpcServer(Varve.open(store.url()), home);
        GrpcServer second = new GrpcServer(Varve.open(store.url()), home)) {
      List<Tenant> banks =
          List.of(first.client().tenant("default"), second.client().tenant("default"));
      open(banks.get(0));
      AtomicLongArray expected = new AtomicLongArray(ACCOUNTS);

      List<Long> audits =
          atOnce(
              clients,
              client -> {
                Random random = new Random(client);
                for (int i = 0; i < transfers; i++) {
                  int from = random.nextInt(ACCOUNTS);
                  int to = (from + 1 + random.nextInt(ACCOUNTS - 1)) % ACCOUNTS;
                  long amount = 1L + random.nextInt(50);
                  banks.get(client % 2).inTransaction(tx -> transfer(tx, from, to, amount));
                  expected.addAndGet(from, -amount);
                  expected.addAndGet(to, amount);
                }
                return banks.get(client % 2).fromTransaction(ManyClientsTest::audit);
              });

      assertThat(audits).containsOnly(ACCOUNTS * OPENING_BALANCE);
      assertThat(banks.get(1).table("accounts", Account.class).query(Query.all()))
          .hasSize(ACCOUNTS)
          .allSatisfy(
              account ->
                  assertThat(account.balance())
                      .isEqualTo(OPENING_BALANCE + expected.get(account.id())));
      // The tenant, the table and its first rows have an entry each.
      assertThat(banks.get(0).ledger().verify().verified()).isEqualTo(3 + clients * transfers);
    }
  }

  private static void transfer(Transaction tx, int from, int to, long amount) {
    Table<Account> accounts = tx.table("accounts", Account.class);
    Account payer = accounts.get(from).orElseThrow();
    Account payee = accounts.get(to).orElseThrow();
    accounts.put(new Account(from, payer.owner(), payer.balance() - amount));
    accounts.put(new Account(to, payee.owner(), payee.balance() + amount));
  }

  /**
   * A row to a page, in an order that transfers change, so that only the commit's check keeps it
   * right.
   */
  private static long audit(Transaction tx) {
    return tx.table("accounts", Account.class)
        .query(Query.all().orderBy("balance").pageSize(1))
        .mapToLong(Account::balance)
        .sum();
  }

  @Test
  void aHundredTenantsWithTheSameKeysNeverSeeEachOthersRows() {
    try (GrpcServer server =
        new GrpcServer(Varve.open("sqlite:" + home.resolve("many.db")), home)) {
      Varve client = server.client();
      Varve store = server.store();
      List<String> names =
          atOnce(
              100,
              i -> {
                String name = store.tenants().create("t" + i).name();
                open(store.tenant(name));
                return name;
              });

      List<Boolean> own =
          atOnce(
              10_000,
              i -> {
                Tenant tenant = client.tenant(names.get(i % 100));
                Table<Row> accounts = tenant.table("accounts");
                List<Row> read =
                    switch (i / 100 % 4) {
                      case 0 ->
                          accounts
                              .query(Query.where(Filter.eq("balance", OPENING_BALANCE)))
                              .toList();
                      case 1 ->
                          accounts.query(Query.all().orderByDescending("owner").limit(2)).toList();
                      default -> accounts.get(i % ACCOUNTS).stream().toList();
                    };
                return !read.isEmpty()
                    && read.stream().allMatch(row -> tenant.name().equals(row.get("owner")));
              });

      assertThat(own).hasSize(10_000).containsOnly(true);
    }
  }
}
