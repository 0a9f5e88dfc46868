package dev.varve.conformance.internal.product;

import dev.varve.encoding.spi.Bytes;
import dev.varve.ports.Signer;
import dev.varve.telemetry.TelemetryRecord;
import dev.varve.telemetry.spi.RuleFile;
import dev.varve.telemetry.spi.SignerKey;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A fixed telemetry script for what random scripts do not reach: signed rules, windows over many
 * readings, and expiry.
 */
public final class TelemetryScripts {
  private static final String TENANT = "a";
  private static final int MANY = 1_100;

  /** What X.509 puts before an Ed25519 key's own bytes. */
  private static final String X509 = "302a300506032b6570032100";

  private TelemetryScripts() {}

  public static FixedScript acrossExpiry() {
    Signer author = Signer.seeded(1);
    byte[] publicKey = author.newKey();
    SignerKey key =
        new SignerKey(Bytes.wrap(HexFormat.of().parseHex(X509)).plus(Bytes.wrap(publicKey)));
    RuleFile file = RuleFile.parse(TelemetryCalls.rules(0));
    String signed = file.withSignature(key, author.sign(publicKey, file.content()).orElseThrow());
    ApiCall load =
        ApiCall.of("load signed rules", varve -> varve.tenant(TENANT).rules().load(signed));

    // A minute apart and out of order, up to midnight.
    List<TelemetryRecord> evening =
        IntStream.range(0, MANY)
            .mapToObj(n -> TelemetryCalls.record("e" + n, "s", -60L * (1 + n * 7 % MANY), "0.1"))
            .toList();
    return new FixedScript()
        .then(load, "error permission_denied")
        .then(
            ApiCall.of(
                "trust",
                varve ->
                    List.of(
                        varve.tenant(TENANT).rules().trust(key.pem()),
                        varve.tenant(TENANT).rules().trustedKeys())),
            key.id(),
            key.id())
        .then(load, "signedBy=\"" + key.id())
        .then(TelemetryCalls.ingest(TENANT, evening))
        .then(ingest("midnight", 0), "is 6 (n = 60)")
        .then(ingest("midnight", 0), "DUPLICATE", "is 6 (n = 60)")
        .then(ingest("midnight", 1), "REJECTED", "ALREADY_EXISTS")
        .then(ingest("future", 999_999), "REJECTED", "INVALID_ARGUMENT")
        .then(TelemetryCalls.load(TENANT, 1))
        .then(ingest("morning", 30_000), "(110.2 / 1102)")
        .then(
            TelemetryCalls.replay(TENANT, -1, false), "diverged=0:", "matched=1102:", "skipped=0:")
        .then(
            ApiCall.of(
                "keep a day",
                varve ->
                    varve.tenants().set(TENANT, Map.of("buffer_retention_days", "1")).settings()))
        .then(TelemetryCalls.expire(TENANT), "days=0:")
        .then(ApiCall.pause(Duration.ofDays(2)))
        .then(ingest("late", 30_001), "(110.3 / 1103)")
        .then(TelemetryCalls.expire(TENANT), "days=1:", "records=1100:")
        .then(ingest("later", 30_002), "(0.4 / 4)")
        .then(
            TelemetryCalls.replay(TENANT, -1, true),
            "diverged=0:",
            "matched=1:",
            "recorded=1:",
            "skipped=1103:")
        .then(TelemetryCalls.list(TENANT, "S", 1, true), "later", "late", "morning", "midnight")
        .then(ApiCall.of("distrust", varve -> varve.tenant(TENANT).rules().distrust(key.pem())))
        .then(load, "error permission_denied");
  }

  private static ApiCall ingest(String id, long second) {
    return TelemetryCalls.ingest(TENANT, List.of(TelemetryCalls.record(id, "s", second, "0.1")));
  }
}
