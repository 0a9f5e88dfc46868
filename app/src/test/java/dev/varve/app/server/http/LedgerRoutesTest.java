package dev.varve.app.server.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.app.json.LedgerTextParser;
import dev.varve.app.server.auth.Scope;
import dev.varve.app.testing.InProcessHttpService;
import dev.varve.app.testing.TestHttpClient;
import dev.varve.ledger.Auditor;
import dev.varve.ledger.LedgerKey;
import dev.varve.ledger.Proof;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LedgerRoutesTest {
  @Test
  void servesCheckpointsAndProofsThatCheckOffline(@TempDir Path home) {
    try (InProcessHttpService service = new InProcessHttpService(home, null)) {
      TestHttpClient acme = service.newTenant("acme");
      String early = acme.get("/v1/ledger/checkpoint").body();
      service.varve.tenants().set("acme", Map.of("retention_class", "transient"));
      Auditor auditor =
          Auditor.trusting(
              acme.get("/v1/ledger/keys").each("public_key").stream()
                  .map(LedgerKey::parse)
                  .toList());

      Proof entry = Proof.parse(acme.get("/v1/ledger/proof?seq=2").body());
      Proof growth = Proof.parse(acme.get("/v1/ledger/proof?since_size=1").body());
      assertThat(auditor.verifyProof(entry, null).intact()).isTrue();
      assertThat(auditor.verifyProof(growth, LedgerTextParser.parseCheckpoint(early)).intact())
          .isTrue();
      assertThat(acme.get("/v1/ledger/peaks?size=1").json()).containsEntry("peaks", entry.hashes());
      assertThat(acme.send("POST", "/v1/ledger/verify", early).json())
          .containsEntry("intact", true);
      assertThat(service.newTenant("other").send("POST", "/v1/ledger/verify", early).json())
          .containsEntry("intact", false);
      assertThat(acme.send("POST", "/v1/ledger/expire", "").json())
          .containsEntry("expired", BigDecimal.ZERO);

      assertThat(acme.get("/v1/ledger/proof").status()).isEqualTo(400);
      assertThat(acme.get("/v1/ledger/proof?seq=3").status()).isEqualTo(404);
      assertThat(acme.send("POST", "/v1/ledger/verify", "{\"seq\":1}").status()).isEqualTo(400);
      TestHttpClient reader = service.with(service.token("acme", Set.of(Scope.LEDGER_READ)));
      assertThat(reader.send("POST", "/v1/ledger/expire", "").status()).isEqualTo(403);
    }
  }
}
