package dev.varve.benchmarks.faults.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.HexFormat;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/**
 * Signs access tokens in process with a key generated for this run, since running the command line
 * for each of 10,000 tenants would take hours.
 */
public final class TestTokenSigner {
  private static final String SCOPES =
      "catalog:read catalog:write records:read records:write ledger:read ledger:expire telemetry:write telemetry:expire events:write";

  private final byte[] key = new byte[32];

  /** Puts the key where a service with this home finds it. */
  public TestTokenSigner(Path home) throws IOException {
    new SecureRandom().nextBytes(key);
    Files.writeString(home.resolve("token.key"), HexFormat.of().formatHex(key));
  }

  public String of(String tenant) {
    return sign("\"" + tenant + "\"", SCOPES);
  }

  public String ofAdmin() {
    return sign("null", "tenants:write fleet:write");
  }

  private String sign(String tenant, String scopes) {
    long now = Instant.now().getEpochSecond();
    String claims =
        "{\"iss\":\"varve\",\"aud\":\"varve\",\"tenant\":%s,\"scope\":\"%s\",\"iat\":%s,\"exp\":%s}"
            .formatted(tenant, scopes, now, now + Duration.ofDays(30).toSeconds());
    String signed =
        encode("{\"alg\":\"HS256\"}".getBytes(UTF_8)) + "." + encode(claims.getBytes(UTF_8));
    try {
      Mac mac = Mac.getInstance("HmacSHA256");
      mac.init(new SecretKeySpec(key, "HmacSHA256"));
      return signed + "." + encode(mac.doFinal(signed.getBytes(UTF_8)));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  private static String encode(byte[] bytes) {
    return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
  }
}
