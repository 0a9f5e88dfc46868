package dev.varve.app.server.auth;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Base64;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LocalTokenIssuerTest {
  private static final Instant NOON = Instant.parse("2026-01-01T12:00:00Z");
  private static final Caller CALLER = new Caller("acme", null, Set.of(Scope.RECORDS_READ));

  @TempDir Path home;

  private static LocalTokenIssuer at(Path home, long minutes) {
    return LocalTokenIssuer.in(
        home, Clock.fixed(NOON.plus(Duration.ofMinutes(minutes)), ZoneOffset.UTC));
  }

  @Test
  void aTokenHoldsUntilItExpires() {
    String token = at(home, 0).issue(CALLER, Duration.ofHours(1));
    assertThat(at(home, 59).verify(token).caller()).isEqualTo(CALLER);
    assertThatThrownBy(() -> at(home, 60).verify(token)).hasMessageContaining("expired");
  }

  @Test
  void anUnsignedChangedOrForeignTokenIsRefused() {
    LocalTokenIssuer tokens = at(home, 0);
    String[] mine = tokens.issue(CALLER, Duration.ofHours(1)).split("\\.", -1);
    String[] other =
        tokens.issue(new Caller("other", null, Set.of()), Duration.ofHours(1)).split("\\.", -1);
    String none =
        Base64.getUrlEncoder()
            .withoutPadding()
            .encodeToString("{\"alg\":\"none\"}".getBytes(UTF_8));
    for (String token :
        List.of(
            "",
            "a.b.c",
            "bnVsbA.bnVsbA.YQ",
            none + "." + mine[1] + ".",
            mine[0] + "." + other[1] + "." + mine[2],
            at(home.resolve("elsewhere"), 0).issue(CALLER, Duration.ofHours(1)))) {
      assertThatThrownBy(() -> tokens.verify(token))
          .isInstanceOfSatisfying(
              VarveException.class, e -> assertThat(e.code()).isEqualTo(ErrorCode.UNAUTHENTICATED));
    }
  }

  @Test
  void thoseWhoRaceForTheFirstKeyShareOneThatOnlyItsOwnerReads() throws IOException {
    List<String> tokens =
        IntStream.range(0, 8)
            .parallel()
            .mapToObj(n -> at(home, 0).issue(CALLER, Duration.ofHours(1)))
            .toList();
    assertThat(tokens)
        .allSatisfy(token -> assertThat(at(home, 0).verify(token).caller()).isEqualTo(CALLER));
    assertThat(Files.getPosixFilePermissions(home.resolve("token.key")))
        .isEqualTo(PosixFilePermissions.fromString("rw-------"));
  }
}
