package dev.varve.app.server.auth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.StoreAdmin;
import dev.varve.Varve;
import dev.varve.app.server.VarveServer;
import dev.varve.app.server.grpc.GrpcService;
import dev.varve.app.testing.GrpcServer;
import dev.varve.app.testing.SampleSchemas;
import dev.varve.app.testing.TestHttpClient;
import dev.varve.app.testing.TestServers;
import dev.varve.client.v1.CatalogGrpc;
import dev.varve.client.v1.CatalogProto.GetFingerprintHistoryRequest;
import dev.varve.client.v1.CatalogProto.ListTablesRequest;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.memory.spi.MemoryStore;
import dev.varve.ports.store.Store;
import dev.varve.schema.TableSchema;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.time.Instant;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A token that was good when its request began, or whose store is not whole. */
class RequestAuthorizerTest {
  private static final Caller CALLER = new Caller("acme", "tester", Scope.all(false));

  @TempDir Path home;

  private volatile Instant now = Instant.parse("2026-03-01T09:00:00Z");
  private final VerifiedToken verifiedToken = new VerifiedToken(CALLER, now, Instant.MAX);
  private final Varve varve = Varve.builder().time(() -> now).open("memory:");
  private final AtomicInteger checksLeft = new AtomicInteger();
  private final RequestAuthorizer authorizer = TestServers.authorizer(varve, this::verify);

  /** Gives the name to a new tenant at a chosen check of the token. Admission makes two. */
  private VerifiedToken verify(String token) {
    if (checksLeft.decrementAndGet() == 0) {
      varve.tenants().delete("acme");
      now = now.plusSeconds(60);
      createAcme();
      authorizer.invalidateTenant("acme");
    }
    return verifiedToken;
  }

  @BeforeEach
  void createAcme() {
    varve.tenants().create("acme");
    varve.tenant("acme").catalog().ensure(TableSchema.parse(SampleSchemas.NOTES));
  }

  @AfterEach
  void close() {
    varve.close();
  }

  @Test
  void aSlowBodyDoesNotReachTheNextTenantOfThatName() {
    try (VarveServer service = TestServers.http(varve, authorizer)) {
      checksLeft.set(3);
      TestHttpClient http = new TestHttpClient(service.httpUrl(), "token");
      assertThat(http.send("POST", "/v1/tables/notes/records", "{\"id\": \"a\"}").status())
          .isEqualTo(401);
    }
    assertThat(varve.tenant("acme").table("notes").get("a")).isEmpty();
  }

  @Test
  void norDoesACallThatWasKeptOpen() {
    assertRefusedOverGrpc(3, catalog -> catalog.listTables(ListTablesRequest.getDefaultInstance()));
  }

  @Test
  void norDoesAStreamThatIsReadSlowly() {
    GetFingerprintHistoryRequest request =
        GetFingerprintHistoryRequest.newBuilder().setTable("notes").build();
    assertRefusedOverGrpc(
        4, catalog -> catalog.getFingerprintHistory(request).forEachRemaining(entry -> {}));
  }

  private void assertRefusedOverGrpc(int atCheck, Consumer<CatalogGrpc.CatalogBlockingStub> call) {
    try (GrpcServer server = new GrpcServer(varve, home);
        VarveServer service = TestServers.grpc(varve, authorizer)) {
      CatalogGrpc.CatalogBlockingStub catalog =
          CatalogGrpc.newBlockingStub(
              server.channel(service.context().getBean(GrpcService.class), "token"));
      call.accept(catalog);
      checksLeft.set(atCheck);
      assertThatThrownBy(() -> call.accept(catalog)).hasMessageStartingWith("UNAUTHENTICATED");
    }
  }

  @Test
  void aRunningServiceAdmitsNobodyToAHalfImportedStore() {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Store source = new MemoryStore(() -> now);
    Varve.builder().time(() -> now).open(source).tenants().create("acme");
    StoreAdmin.open(source, () -> now).exportTo(out);
    byte[] backup = out.toByteArray();

    Store target = new MemoryStore(() -> now);
    try (Varve running = Varve.builder().open(target)) {
      RequestAuthorizer door = TestServers.authorizer(running, token -> verifiedToken);
      StoreAdmin admin = StoreAdmin.open(target, () -> now);
      assertRefused(
          ErrorCode.INVALID_ARGUMENT,
          () -> admin.importFrom(new ByteArrayInputStream(backup, 0, backup.length - 1)));
      assertRefused(ErrorCode.UNAVAILABLE, () -> door.identify("Bearer token"));
      assertRefused(ErrorCode.UNAVAILABLE, running::ping);

      admin.importFrom(new ByteArrayInputStream(backup));
      assertThat(door.identify("Bearer token")).isEqualTo(verifiedToken);
    }
  }

  private static void assertRefused(ErrorCode code, Runnable call) {
    assertThatThrownBy(call::run)
        .isInstanceOfSatisfying(
            VarveException.class, refusal -> assertThat(refusal.code()).isEqualTo(code));
  }
}
