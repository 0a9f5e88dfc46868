package dev.varve.telemetry;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.encoding.Json;
import dev.varve.error.ErrorCode;
import dev.varve.ledger.EventType;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RuleSetsTest extends TelemetryFixture {
  private static final String KEY =
      "-----BEGIN PUBLIC KEY-----\nMCowBQYDK2VwAyEAJkuTLO/8DtXeYBxZpuGwUNk17wzFrLSyoqe4OKTQvTw=\n-----END PUBLIC KEY-----\n";

  /**
   * OpenSSL signed what Python's json.dumps makes of it, with sort_keys and without ensure_ascii.
   */
  private static final String SIGNED =
      """
      {"tag_registry": {"Kessel \\u00e4": "r"}, "note": "outside",
       "rules": [{"id": "r", "track": "symbolic", "\\ud83d\\ude00": 1, "\\uff21": "a\\/b\\n",
                  "predicate": {"operator": "range", "metric": "ph", "min": 6.0, "max": 8.5}}],
       "metadata": {"version": "v1"},
       "signature": {"algorithm": "ed25519", "public_key_pem": %s, "value_hex":
         "222dc9012c5f6cd77840903f5e5f54ff2d4f5e6e9e15c53e9c6caab2e0813fc844668076d4d8541699dbf0ecaaf23d3ef0d18e507d2db3eeda5d5c8d2b669f02"}}
      """
          .formatted(Json.of(KEY));

  @Test
  void aFileSignedElsewhereLoadsOnceItsKeyIsTrusted() {
    assertRefused(ErrorCode.PERMISSION_DENIED, () -> rules.load(SIGNED, true));
    TrustedKey key = rules.trust(KEY);
    assertRefused(ErrorCode.PERMISSION_DENIED, () -> createTenant("other").rules().load(SIGNED));

    RuleSetInfo loaded = rules.load(SIGNED);

    assertThat(loaded.hash())
        .isEqualTo("468abebe8c3a22e9f8b2e87277aa046247a6338970d245d201581525a2ac4132");
    assertThat(loaded.signedBy()).isEqualTo(key.id());
    assertThat(rules.content("v1"))
        .contains("\"min\":6.0", "\uff21")
        .isEqualTo(rules.content(loaded.hash()));
    assertThat(payload(entries(EventType.RULE_SET_LOADED).get(0)))
        .containsEntry("unsigned", false)
        .containsEntry("signed_by", key.id());
    assertThat(telemetry.ingest(record("KESSEL A\u0308", 0, "{'ph':9}")).verdict())
        .isEqualTo(Verdict.FLAG);

    rules.distrust(KEY);
    assertThat(rules.trustedKeys()).isEmpty();
    assertRefused(ErrorCode.PERMISSION_DENIED, () -> rules.load(SIGNED));
  }

  @Test
  void anEditAfterSigningIsRefusedEvenIfUnsignedFilesAreAllowed() {
    rules.trust(KEY);
    for (String edited :
        List.of(
            SIGNED.replace("8.5", "9.5"),
            SIGNED.replace("6.0", "6"),
            SIGNED.replace("\"222d", "\"322d"))) {
      assertRefused(ErrorCode.INVALID_ARGUMENT, () -> rules.load(edited, true))
          .hasMessageContaining("does not match");
    }
    assertThat(rules.active()).isEmpty();
  }

  @Test
  void anUnsignedFileMustBeAskedForAndTheLedgerSaysSo() {
    String demo = SIGNED.replace("ed25519", "DEMO_UNSIGNED");
    for (String unsigned : List.of(demo, ruleFile("2", sumOver(1)))) {
      assertRefused(ErrorCode.INVALID_ARGUMENT, () -> rules.load(unsigned))
          .hasMessageContaining("or pass allowUnsigned.");
      rules.load(unsigned, true);
    }
    assertThat(entries(EventType.RULE_SET_LOADED))
        .extracting(entry -> payload(entry).get("unsigned"))
        .containsExactly(true, true);
  }

  @Test
  void everyVersionIsKeptAndCannotChange() {
    rules.load(ruleFile("a", sumOver(1)), true);
    rules.load(ruleFile("b", sumOver(2)), true);
    assertRefused(ErrorCode.ALREADY_EXISTS, () -> rules.load(ruleFile("a", sumOver(3)), true));
    rules.load(ruleFile("a", sumOver(1)), true);
    rules.load(ruleFile("a", sumOver(1)).replace(",", " ,\n"), true);

    assertThat(rules.list().map(info -> info.version() + " " + info.active()))
        .containsExactly("a true", "b false");
    assertThat(entries(EventType.RULE_SET_LOADED)).hasSize(3);
    assertThat(send(0, 1).ruleSetVersion()).isEqualTo("a");
    assertRefused(ErrorCode.NOT_FOUND, () -> rules.content("c"));
  }

  @Test
  void aNewRuleSeesTheRecordsThatCameUnderAnother() {
    load(sumOver(60));
    telemetry.ingest(record("s", 0, "{'v':1,'w':10}"));
    load("'operator':'exists','metric':'v'");
    telemetry.ingest(record("s", 1, "{'v':2,'w':20}"));
    load(sumOver(60).replace("'v'", "'w'"));
    assertThat(telemetry.ingest(record("s", 2, "{'v':4,'w':40}")).reasoning())
        .contains("is 70 (n = 3)");
    load(sumOver(60));
    assertThat(send(3, 8).reasoning()).contains("is 15 (n = 4)");
    assertThat(outcomes()).hasSize(4).containsOnly(ReplayResult.Outcome.MATCHED);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          'operator':'below'                                 | rules[0].predicate.operator is 'below'
          'operator':'lt','value':1                          | rules[0].predicate.metric is missing
          'operator':'lt','metric':'v','value':'1'           | rules[0].predicate.value is '1'
          'operator':'range','metric':'v','min':2,'max':1    | rules[0].predicate.max is 1
          'operator':'in_set','metric':'v','value':1         | rules[0].predicate.value is 1
          'operator':'window_count','seconds':0,'value':1    | rules[0].predicate.seconds is 0
          'operator':'window_count','seconds':1e99,'value':1 | rules[0].predicate.seconds is
          'operator':'since_last','op':'ne','value_seconds':1 | rules[0].predicate.op is 'ne'
          'operator':'debounce','seconds':1,'then':{}        | rules[0].predicate.then.operator is missing
          'operator':'exists','operator':'exists'            | line 1
          """)
  void aMalformedRuleIsRefusedWithItsPlace(String predicate, String place) {
    assertRefused(ErrorCode.INVALID_ARGUMENT, () -> load(predicate))
        .hasMessageContaining(json(place));
  }

  @Test
  void aRegistryEntryNeedsExactlyOneRule() {
    String file = ruleFile("1", sumOver(1));
    assertRefused(
            ErrorCode.INVALID_ARGUMENT,
            () -> rules.load(file.replace(json("'s':'r'"), json("'s':'gone'")), true))
        .hasMessageContaining(json("tag_registry['s'] is 'gone'"));
    String twoRules = file.replace("}}]", json("}},{'id':'q','track':'llm'}]"));
    assertRefused(
            ErrorCode.INVALID_ARGUMENT,
            () -> rules.load(twoRules.replace(json("'s':'r'"), json("'s':'r','S ':'q'")), true))
        .hasMessageContaining("a second rule");
    assertRefused(
            ErrorCode.INVALID_ARGUMENT,
            () -> rules.load(twoRules.replace(json("'q'"), json("'r'")), true))
        .hasMessageContaining("rules[1].id");
  }
}
