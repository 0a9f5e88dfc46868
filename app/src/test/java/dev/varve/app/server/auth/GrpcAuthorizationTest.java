package dev.varve.app.server.auth;

import static dev.varve.app.server.auth.Scope.CATALOG_DROP;
import static dev.varve.app.server.auth.Scope.CATALOG_PRUNE;
import static dev.varve.app.server.auth.Scope.CATALOG_READ;
import static dev.varve.app.server.auth.Scope.CATALOG_WRITE;
import static dev.varve.app.server.auth.Scope.EVENTS_DISCARD;
import static dev.varve.app.server.auth.Scope.EVENTS_READ;
import static dev.varve.app.server.auth.Scope.EVENTS_WRITE;
import static dev.varve.app.server.auth.Scope.FLEET_READ;
import static dev.varve.app.server.auth.Scope.FLEET_WRITE;
import static dev.varve.app.server.auth.Scope.LEDGER_EXPIRE;
import static dev.varve.app.server.auth.Scope.LEDGER_READ;
import static dev.varve.app.server.auth.Scope.LEDGER_WRITE;
import static dev.varve.app.server.auth.Scope.RECORDS_READ;
import static dev.varve.app.server.auth.Scope.RECORDS_WRITE;
import static dev.varve.app.server.auth.Scope.RULES_TRUST;
import static dev.varve.app.server.auth.Scope.RULES_WRITE;
import static dev.varve.app.server.auth.Scope.TELEMETRY_EXPIRE;
import static dev.varve.app.server.auth.Scope.TELEMETRY_READ;
import static dev.varve.app.server.auth.Scope.TELEMETRY_WRITE;
import static dev.varve.app.server.auth.Scope.TENANTS_DELETE;
import static dev.varve.app.server.auth.Scope.TENANTS_READ;
import static dev.varve.app.server.auth.Scope.TENANTS_WRITE;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.Descriptors;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.DynamicMessage;
import dev.varve.Tenant;
import dev.varve.app.server.grpc.GrpcService;
import dev.varve.app.testing.GrpcServer;
import dev.varve.app.testing.InProcessHttpService;
import dev.varve.catalog.EnsureOptions;
import dev.varve.client.spi.GrpcHeaders;
import dev.varve.error.spi.Errors;
import dev.varve.records.Row;
import dev.varve.schema.Index;
import dev.varve.schema.TableSchema;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientInterceptors;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.ServerServiceDefinition;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.protobuf.ProtoMethodDescriptorSupplier;
import io.grpc.protobuf.ProtoUtils;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.MetadataUtils;
import java.net.URI;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every gRPC method, with every wrong kind of token and with the right one. */
@ExtendWith(RefusalLogSilencer.class)
class GrpcAuthorizationTest {
  private static final Map<String, Set<Scope>> NEEDS = new TreeMap<>();

  static {
    need(
        "DescribeTable ListTables GetFingerprintHistory DiffGenerations CheckFingerprint",
        CATALOG_READ);
    need("EnsureTable", CATALOG_WRITE);
    need("ImportPast", CATALOG_WRITE, CATALOG_DROP);
    need("PruneHistory", CATALOG_PRUNE);
    need("DropTable", CATALOG_DROP);
    need("GetSchema GetRow GetRows AggregateRows QueryRows CheckRows", RECORDS_READ);
    need("DeleteRows", RECORDS_READ, RECORDS_WRITE);
    need("WriteRows", RECORDS_WRITE);
    need(
        "GetLedgerSize ListLedger SearchLedger VerifyLedger GetCheckpoint ListLedgerKeys Prove GetPeaks",
        LEDGER_READ);
    need("GetRowHistory GetRowAsOf ReadChanges", RECORDS_READ);
    need("ProveRow", RECORDS_READ, LEDGER_READ);
    need("EraseRow", Scope.RECORDS_ERASE);
    need("ExpireLedger", LEDGER_EXPIRE);
    need(
        "ListVerdicts ListSubjects ListRuleSets GetActiveRuleSet GetRuleSetContent ListTrustedKeys",
        TELEMETRY_READ);
    need("Ingest", TELEMETRY_WRITE);
    need("ExpireTelemetry", TELEMETRY_EXPIRE);
    need("Replay", LEDGER_READ, TELEMETRY_READ);
    need("RecordReplay", LEDGER_READ, TELEMETRY_READ, LEDGER_WRITE);
    need("ApplyEvents ReplayPending", EVENTS_WRITE);
    need("CountPending ListPending", EVENTS_READ);
    need("DiscardPending", EVENTS_DISCARD);
    need("LoadRuleSet", RULES_WRITE);
    need("TrustKey DistrustKey", RULES_TRUST);
    need("DescribeTenant ListTenants SearchTenants", TENANTS_READ);
    need("CreateTenant SetTenant RotateLedgerKey", TENANTS_WRITE);
    need("DeleteTenant", TENANTS_DELETE);
    need("ListFleet CountFleet GetRollout ListRollouts", FLEET_READ);
    need(
        "StartRollout AdvanceRollout PauseRollout ResumeRollout RemoveFromNewTenants", FLEET_WRITE);
    need("EnsureFleet FinishBackfills", FLEET_WRITE);
  }

  private record Answer(Status.Code code, String text) {}

  private static InProcessHttpService inProcessHttpService;
  private static GrpcService service;
  private static ManagedChannel channel;
  private static Map<String, MethodDescriptor<?, ?>> methods;

  private static void need(String names, Scope... scopes) {
    Stream.of(names.split(" ", -1)).forEach(name -> NEEDS.put(name, Set.of(scopes)));
  }

  @BeforeAll
  static void serve(@TempDir Path home) {
    inProcessHttpService = new InProcessHttpService(home, null);
    service = inProcessHttpService.server.context().getBean(GrpcService.class).start(0);
    channel =
        Grpc.newChannelBuilderForAddress(
                "127.0.0.1",
                URI.create(service.url()).getPort(),
                InsecureChannelCredentials.create())
            .build();
    methods =
        inProcessHttpService.server.context().getBeansOfType(ServerServiceDefinition.class).stream()
            .flatMap(each -> each.getServiceDescriptor().getMethods().stream())
            .collect(Collectors.toMap(MethodDescriptor::getBareMethodName, method -> method));
  }

  @AfterAll
  static void stop() {
    channel.shutdownNow();
    service.close();
    inProcessHttpService.close();
  }

  static Set<String> guarded() {
    return NEEDS.keySet();
  }

  private static Metadata as(String tenant, Set<Scope> scopes) {
    Metadata headers = new Metadata();
    headers.put(
        GrpcHeaders.AUTHORIZATION,
        "Bearer "
            + inProcessHttpService.token(
                scopes.stream().anyMatch(Scope::isAdmin) ? null : tenant, scopes));
    return headers;
  }

  /** Calls a method with those of these values that its request has fields for. */
  private static Answer call(String name, Metadata headers, Map<String, ?> values) {
    MethodDescriptor<?, ?> method = methods.get(name);
    Descriptors.MethodDescriptor described =
        ((ProtoMethodDescriptorSupplier) method.getSchemaDescriptor()).getMethodDescriptor();
    DynamicMessage request = fill(described.getInputType(), values);
    MethodDescriptor<DynamicMessage, DynamicMessage> dynamic =
        method.toBuilder(
                ProtoUtils.marshaller(request),
                ProtoUtils.marshaller(DynamicMessage.getDefaultInstance(described.getOutputType())))
            .build();
    Channel with =
        ClientInterceptors.intercept(channel, MetadataUtils.newAttachHeadersInterceptor(headers));
    StringBuilder text = new StringBuilder();
    try {
      ClientCalls.blockingServerStreamingCall(with, dynamic, CallOptions.DEFAULT, request)
          .forEachRemaining(reply -> text.append(reply.toByteString().toString(ISO_8859_1)));
      return new Answer(Status.Code.OK, text.toString());
    } catch (StatusRuntimeException refusal) {
      return new Answer(refusal.getStatus().getCode(), refusal.getMessage());
    }
  }

  private static DynamicMessage fill(Descriptors.Descriptor type, Map<String, ?> values) {
    DynamicMessage.Builder message = DynamicMessage.newBuilder(type);
    for (FieldDescriptor field : type.getFields()) {
      Object value = values.get(field.getName());
      if (value != null && field.getJavaType() == FieldDescriptor.JavaType.MESSAGE) {
        message.setField(field, fill(field.getMessageType(), Map.of("name", value)));
      } else if (value != null) {
        message.setField(field, value);
      }
    }
    return message.build();
  }

  @Test
  void noMethodIsMissingAndOnlyPingIsOpen() {
    assertThat(methods.keySet())
        .filteredOn(name -> !NEEDS.containsKey(name))
        .containsExactly("Ping");
  }

  @ParameterizedTest
  @MethodSource("guarded")
  void onlyItsOwnScopesInItsOwnTenantPass(String method) {
    Tenant victim = PopulatedTenants.tenant(inProcessHttpService.varve);
    String name = victim.name();
    Map<String, String> request = Map.of("table", "clients", "name", name);
    Set<Scope> scopes = NEEDS.get(method);
    boolean admin = scopes.stream().anyMatch(Scope::isAdmin);
    long entries = victim.ledger().size();

    assertThat(call(method, new Metadata(), request).code()).isEqualTo(Status.Code.UNAUTHENTICATED);
    assertThat(call(method, as("nobody", Scope.all(false)), request).code())
        .isEqualTo(Status.Code.UNAUTHENTICATED);
    assertThat(call(method, as(name, Scope.all(!admin)), request).code())
        .isEqualTo(Status.Code.PERMISSION_DENIED);
    for (Scope needed : scopes) {
      assertThat(call(method, as(name, PopulatedTenants.allBut(needed)), request).code())
          .isEqualTo(Status.Code.PERMISSION_DENIED);
    }
    String stranger = inProcessHttpService.varve.tenants().create("beside-" + name).name();
    assertThat(call(method, as(stranger, Scope.all(false)), request).text())
        .doesNotContain(PopulatedTenants.SECRET);
    assertThat(claiming(name, stranger, method, request))
        .isEqualTo(claiming("nobody", stranger, method, request));
    Metadata forOperators = as(stranger, Scope.all(false));
    forOperators.put(GrpcHeaders.ADMIN, "true");
    assertThat(call(method, forOperators, request).text()).doesNotContain(Errors.quote(name));
    assertThat(victim.ledger().size()).isEqualTo(entries);

    Answer own = call(method, as(name, scopes), request);
    assertThat(own.code())
        .as(own.text())
        .isNotIn(Status.Code.UNAUTHENTICATED, Status.Code.PERMISSION_DENIED, Status.Code.INTERNAL);
    if (admin) {
      assertThat(own.text()).doesNotContain(PopulatedTenants.SECRET);
    } else if (Set.of("QueryRows", "GetFingerprintHistory", "ListVerdicts").contains(method)) {
      assertThat(own.text()).contains(PopulatedTenants.SECRET);
    }
  }

  /**
   * How a stranger is refused who says that it means this tenant, but for the name that it gave.
   */
  private static String claiming(
      String tenant, String stranger, String method, Map<String, ?> request) {
    Metadata headers = as(stranger, Scope.all(false));
    headers.put(GrpcHeaders.TENANT, tenant);
    Answer answer = call(method, headers, request);
    assertThat(answer.code()).isEqualTo(Status.Code.PERMISSION_DENIED);
    return answer.text().replace(Errors.quote(tenant), "");
  }

  @Test
  void aBreakingChangeNeedsTheScopeToDrop() {
    Metadata headers =
        as(
            PopulatedTenants.tenant(inProcessHttpService.varve).name(),
            PopulatedTenants.allBut(CATALOG_DROP));
    assertThat(call("EnsureTable", headers, Map.of("allow_breaking", true)).text())
        .contains("catalog:drop");
  }

  @Test
  void aRolloutIsRecordedAndTellsTheAdminNoRowsKey(@TempDir Path home) {
    try (GrpcServer server = GrpcServer.inMemory(home)) {
      Tenant tenant = PopulatedTenants.tenant(server.store());
      tenant
          .table("clients")
          .put(Row.of("id", PopulatedTenants.SECRET).with("name", PopulatedTenants.SECRET));
      TableSchema unique =
          tenant.catalog().describe("clients").schema().toBuilder()
              .index(Index.of("one", "name").unique())
              .build();

      assertThat(
              server
                  .client()
                  .fleet()
                  .ensurePage(unique, EnsureOptions.defaults(), null)
                  .items()
                  .stream()
                  .flatMap(each -> each.failure().stream()))
          .singleElement()
          .satisfies(
              failure ->
                  assertThat(failure.getMessage())
                      .contains("took the change back")
                      .doesNotContain(PopulatedTenants.SECRET, "c-1"));
      assertThat(
              server
                  .store()
                  .adminLedger()
                  .entries(1, 99)
                  .map(entry -> entry.actorDid() + " " + entry.eventType()))
          .contains("did:varve:tester FLEET_CHANGE_STARTED");
    }
  }
}
