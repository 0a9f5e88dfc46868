package dev.varve.app.server.grpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.app.server.auth.Scope;
import dev.varve.app.testing.GrpcServer;
import dev.varve.app.testing.InProcessCli;
import dev.varve.client.spi.WireConversions;
import dev.varve.client.v1.TelemetryGrpc;
import dev.varve.client.v1.TelemetryProto.IngestRequest;
import dev.varve.client.v1.TelemetryProto.IngestResponse;
import dev.varve.telemetry.ReplayOptions;
import dev.varve.telemetry.Telemetry;
import dev.varve.telemetry.TelemetryRecord;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the conformance suite, which also runs through this service, does not reach. */
class TelemetryServiceTest {
  @TempDir Path home;

  @Test
  void aLongReplayStreamsAndItsReaderMayStop() {
    try (GrpcServer server = GrpcServer.inMemory(home)) {
      Telemetry telemetry = server.client().tenant("default").telemetry();
      telemetry.ingestAll(
          IntStream.range(0, 1_500)
              .mapToObj(n -> TelemetryRecord.of("r" + n, Instant.EPOCH, "s", Map.of()))
              .toList());
      RuntimeException enough = new IllegalStateException("enough");
      assertThatThrownBy(
              () ->
                  telemetry.replay(
                      ReplayOptions.all(),
                      result -> {
                        throw enough;
                      }))
          .isSameAs(enough);

      List<Long> seqs = new ArrayList<>();
      assertThat(telemetry.replay(ReplayOptions.all(), result -> seqs.add(result.seq())).matched())
          .isEqualTo(1_500);
      assertThat(seqs).isEqualTo(LongStream.rangeClosed(2, 1_501).boxed().toList());
    }
  }

  @Test
  void aMalformedRecordIsRejectedByItself() {
    try (GrpcServer server = GrpcServer.inMemory(home)) {
      IngestRequest.Reading timeless =
          IngestRequest.Reading.newBuilder()
              .setId("a")
              .setSubject("s")
              .setMeasurementJson("{}")
              .build();
      IngestRequest.Reading sound =
          timeless.toBuilder().setTimestamp(WireConversions.write(Instant.EPOCH)).build();
      IngestRequest request =
          IngestRequest.newBuilder()
              .addRecords(timeless)
              .addRecords(sound.toBuilder().setMeasurementJson("{"))
              .addRecords(sound)
              .build();
      assertThat(
              TelemetryGrpc.newBlockingStub(server.channel(server.token("default")))
                  .ingest(request)
                  .getItemsList())
          .extracting(IngestResponse.Result::getOutcome)
          .containsExactly("rejected", "rejected", "accepted");
    }
  }

  @Test
  void unsignedRulesAndRecordingEachTakeAScopeOfTheirOwn() {
    try (GrpcServer server = GrpcServer.inMemory(home)) {
      String token =
          server.token(
              "default", Set.of(Scope.RULES_WRITE, Scope.LEDGER_READ, Scope.TELEMETRY_READ));
      InProcessCli cli = server.cli(home, "default").env("VARVE_TOKEN", token);
      cli.input("{\"metadata\": {\"version\": 1}, \"rules\": [], \"tag_registry\": {}}");
      assertThat(cli.refused("rules", "load", "-", "--allow-unsigned")).contains("rules:trust");
      assertThat(cli.refused("ledger", "replay", "--record")).contains("ledger:write");
      cli.ok("ledger", "replay", "--kg-path", "-");
    }
  }
}
