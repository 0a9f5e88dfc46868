package dev.varve.app.server.http;

import dev.varve.encoding.Json;
import dev.varve.encoding.spi.JsonObject;
import dev.varve.encoding.spi.JsonReader;
import dev.varve.telemetry.ReplayOptions;
import java.util.Map;
import java.util.Objects;

/** The body of a request to judge readings again: which ones, and with what rules. */
record ReplayBody(ReplayOptions options, boolean withMatched) {
  static final ReplayBody EMPTY = parse("{}");

  static ReplayBody parse(String text) {
    JsonObject body =
        JsonObject.of(
            JsonReader.parse(text), "the request", "from", "to", "rule_set", "with_matched");
    Object rules = body.get("rule_set");
    return new ReplayBody(
        ReplayOptions.range(
                Objects.requireNonNullElse(body.optionalCount("from"), 1L),
                Objects.requireNonNullElse(body.optionalCount("to"), Long.MAX_VALUE))
            .withRuleSet(
                rules instanceof Map ? Json.of(rules).toString() : body.optionalText("rule_set")),
        body.flag("with_matched"));
  }
}
