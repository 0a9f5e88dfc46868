package dev.varve.app.server.grpc;

import static org.assertj.core.api.Assertions.*;

import com.google.protobuf.ByteString;
import dev.varve.Varve;
import dev.varve.app.server.auth.Scope;
import dev.varve.app.server.operations.RequestWorkerPool;
import dev.varve.app.server.operations.ServerSettings;
import dev.varve.app.server.operations.ServiceHealth;
import dev.varve.app.testing.GrpcServer;
import dev.varve.app.testing.HookedStore;
import dev.varve.app.testing.SampleSchemas;
import dev.varve.client.spi.ErrorWire;
import dev.varve.client.spi.GrpcHeaders;
import dev.varve.client.v1.*;
import dev.varve.client.v1.CatalogGrpc;
import dev.varve.client.v1.CatalogProto;
import dev.varve.client.v1.CatalogProto.*;
import dev.varve.client.v1.RecordsGrpc;
import dev.varve.client.v1.RecordsProto.*;
import dev.varve.client.v1.ValuesProto.Cell;
import dev.varve.client.v1.ValuesProto.Value;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.VarveLimits;
import dev.varve.schema.TableSchema;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.MethodDescriptor;
import io.grpc.ServerServiceDefinition;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.health.v1.*;
import io.grpc.health.v1.HealthCheckRequest;
import io.grpc.health.v1.HealthCheckResponse;
import io.grpc.health.v1.HealthCheckResponse.ServingStatus;
import io.grpc.health.v1.HealthGrpc;
import io.grpc.reflection.v1.*;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.StreamObserver;
import io.micronaut.context.ApplicationContext;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.*;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The server as any gRPC client meets it. */
class GrpcServiceTest {
  final HookedStore store = new HookedStore();
  GrpcServer server;
  Channel channel;

  @BeforeEach
  void serve(@TempDir Path home) {
    server = new GrpcServer(Varve.builder().open(store), home);
    server.store().tenant("default").catalog().ensure(TableSchema.parse(SampleSchemas.NOTES));
    channel = server.channel(server.token("default"));
  }

  @AfterEach
  void stop() {
    server.close();
  }

  private static String refusal(Runnable call) {
    StatusRuntimeException reply = catchThrowableOfType(StatusRuntimeException.class, call::run);
    return reply.getStatus().getCode() + " " + reply.getTrailers().get(GrpcHeaders.ERROR_CODE);
  }

  private static WriteRowsRequest put(Value.Builder id) {
    ValuesProto.Row.Builder row =
        ValuesProto.Row.newBuilder().addCells(Cell.newBuilder().setColumn("id").setValue(id));
    return WriteRowsRequest.newBuilder()
        .addSteps(WriteStep.newBuilder().setTable("notes").setPut(row))
        .build();
  }

  private String refusal(Channel through, WriteRowsRequest request) {
    return refusal(() -> RecordsGrpc.newBlockingStub(through).writeRows(request));
  }

  @Test
  void refusalsHaveTheirStatusAndTheirCode() {
    WriteRowsRequest good = put(Value.newBuilder().setTextValue("a"));
    Channel reader = server.channel(server.token("default", Set.of(Scope.RECORDS_READ)));
    WriteStep absent =
        WriteStep.newBuilder()
            .setTable("notes")
            .setRequirePresent(
                RecordsProto.Key.newBuilder().addValues(Value.newBuilder().setTextValue("x")))
            .build();

    assertThat(refusal(server.channel("nonsense"), good))
        .isEqualTo("UNAUTHENTICATED unauthenticated");
    assertThat(refusal(reader, good)).isEqualTo("PERMISSION_DENIED permission_denied");
    assertThat(refusal(() -> RecordsGrpc.newBlockingStub(reader).checkRows(good)))
        .isEqualTo("INVALID_ARGUMENT invalid_argument");
    assertThat(refusal(channel, good.toBuilder().addSteps(absent).build()))
        .isEqualTo("ABORTED conflict");
    assertThat(refusal(channel, put(Value.newBuilder().setDecimalValue("1e9999999999"))))
        .isEqualTo("INVALID_ARGUMENT too_large");
    assertThat(refusal(channel, put(Value.newBuilder().setDateValue("soon"))))
        .isEqualTo("INVALID_ARGUMENT invalid_argument");
    assertThat(
            refusal(
                channel,
                put(
                    Value.newBuilder()
                        .setBytesValue(ByteString.copyFrom(new byte[VarveLimits.REQUEST_BYTES])))))
        .isEqualTo("INVALID_ARGUMENT too_large");
    assertThat(server.store().tenant("default").table("notes").query(dev.varve.records.Query.all()))
        .isEmpty();
  }

  @Test
  void aFullLineIsRefusedAndACallThatExpiredInItIsNotBegun() throws InterruptedException {
    RequestWorkerPool one = new RequestWorkerPool(1, 1, VarveLimits.MIB);
    CompletableFuture<Void> busy = new CompletableFuture<>();
    CompletableFuture<Void> released = new CompletableFuture<>();
    ApplicationContext usual = server.beans();
    try (GrpcService narrow =
        new GrpcService(
                List.copyOf(usual.getBeansOfType(ServerServiceDefinition.class)),
                usual.getBean(ServiceHealth.class),
                one,
                usual.getBean(ServerSettings.class))
            .start(0)) {
      RecordsGrpc.RecordsBlockingStub records =
          RecordsGrpc.newBlockingStub(server.channel(narrow, server.token("default")));

      one.execute(
          () -> {
            busy.complete(null);
            released.join();
          });
      busy.join();

      // On a slow machine a call may expire before it is even sent.
      while (one.getQueue().isEmpty()) {
        assertThat(
                refusal(
                    () ->
                        records
                            .withDeadlineAfter(500, TimeUnit.MILLISECONDS)
                            .writeRows(put(Value.newBuilder().setTextValue("late")))))
            .matches("(DEADLINE_EXCEEDED|RESOURCE_EXHAUSTED).*");
      }
      assertThat(refusal(() -> records.writeRows(put(Value.newBuilder().setTextValue("shed")))))
          .isEqualTo("RESOURCE_EXHAUSTED exhausted");
      released.complete(null);
      one.shutdown();
      assertThat(one.awaitTermination(1, TimeUnit.MINUTES)).isTrue();
    }
    assertThat(server.store().tenant("default").ledger().size()).isEqualTo(2);
  }

  @Test
  void bytesThatAreNoMessageAreAnInvalidArgument() {
    MethodDescriptor<byte[], WriteRowsResponse> raw =
        RecordsGrpc.getWriteRowsMethod().toBuilder(
                new RawRequestMarshaller<>(RecordsGrpc.getWriteRowsMethod()),
                RecordsGrpc.getWriteRowsMethod().getResponseMarshaller())
            .build();

    assertThat(
            refusal(
                () ->
                    ClientCalls.blockingUnaryCall(
                        channel, raw, CallOptions.DEFAULT, new byte[] {10, 99})))
        .isEqualTo("INVALID_ARGUMENT invalid_argument");
  }

  @Test
  void aLongMessageStillFitsADefaultClientsTrailers() {
    VarveException verbose =
        Errors.invalid("do it", "ж".repeat(50_000), "Do this").with("table", "ж".repeat(9_000));
    StatusRuntimeException reply = ErrorWire.write(verbose);

    assertThat(reply.getStatus().getDescription().getBytes(StandardCharsets.UTF_8).length)
        .isLessThan(800);
    assertThat(ErrorWire.read(reply).orElseThrow().getMessage())
        .hasSizeLessThan(2_600)
        .startsWith("Cannot do it")
        .endsWith("Do this.");
  }

  @Test
  void healthFollowsTheStoreAndAWatchEndsWithTheServer() {
    HealthGrpc.HealthBlockingStub health = HealthGrpc.newBlockingStub(server.channel(""));
    HealthCheckRequest all = HealthCheckRequest.getDefaultInstance();
    store.down = true;
    assertThat(health.check(all).getStatus()).isEqualTo(ServingStatus.NOT_SERVING);
    store.down = false;
    assertThat(health.check(all.toBuilder().setService("varve.v1.Catalog").build()).getStatus())
        .isEqualTo(ServingStatus.SERVING);

    Iterator<HealthCheckResponse> watch = health.watch(all);
    assertThat(watch.next().getStatus()).isEqualTo(ServingStatus.SERVING);
    server.service().drain();
    assertThat(watch.next().getStatus()).isEqualTo(ServingStatus.NOT_SERVING);
    assertThat(watch.hasNext()).isFalse();
  }

  @Test
  void aWriteInFlightIsAnsweredThoughTheServerDrains() {
    store.afterNextCommit(server.service()::drain);

    assertThat(
            RecordsGrpc.newBlockingStub(channel)
                .writeRows(put(Value.newBuilder().setTextValue("a")))
                .getWritten())
        .isEqualTo(1);
    assertThatThrownBy(
            () ->
                CatalogGrpc.newBlockingStub(channel)
                    .listTables(ListTablesRequest.getDefaultInstance()))
        .hasMessageStartingWith(Status.Code.UNAVAILABLE.name());
  }

  @Test
  void reflectionDescribesEachService() {
    assertThat(
            reflect(ServerReflectionRequest.newBuilder().setListServices(""))
                .getListServicesResponse()
                .getServiceList())
        .extracting(ServiceResponse::getName)
        .contains(
            "varve.v1.Catalog", "varve.v1.Records", "varve.v1.Ledger", "grpc.health.v1.Health");
    assertThat(
            reflect(
                    ServerReflectionRequest.newBuilder()
                        .setFileContainingSymbol("varve.v1.Catalog.GetFingerprintHistory"))
                .getFileDescriptorResponse()
                .getFileDescriptorProto(0))
        .isEqualTo(CatalogProto.getDescriptor().toProto().toByteString());
  }

  private ServerReflectionResponse reflect(ServerReflectionRequest.Builder request) {
    CompletableFuture<ServerReflectionResponse> reply = new CompletableFuture<>();
    StreamObserver<ServerReflectionRequest> requests =
        ServerReflectionGrpc.newStub(server.channel(""))
            .serverReflectionInfo(
                new StreamObserver<>() {
                  @Override
                  public void onNext(ServerReflectionResponse response) {
                    reply.complete(response);
                  }

                  @Override
                  public void onError(Throwable failure) {
                    reply.completeExceptionally(failure);
                  }

                  @Override
                  public void onCompleted() {}
                });
    requests.onNext(request.build());
    requests.onCompleted();
    return reply.join();
  }
}
