package dev.varve.telemetry.internal.rules;

import dev.varve.encoding.spi.Hash;
import dev.varve.encoding.spi.JsonObject;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.telemetry.spi.TelemetryNames;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One version of a tenant's telemetry rules, looked up by subject. Immutable. */
public final class RuleSet {
  /** The version of what rules mean and of how reasonings are worded. */
  public static final String EVALUATOR = "1";

  /** The rule set of a tenant that has loaded none. */
  public static final RuleSet NONE = new RuleSet(null, null, Map.of(), 0);

  private static final TelemetryRule UNREGISTERED =
      TelemetryRule.absent("no rule is registered for the subject");
  private static final TelemetryRule UNLOADED = TelemetryRule.absent("no rule set is loaded");

  private final @Nullable String version;
  private final @Nullable String hash;
  private final Map<String, TelemetryRule> bySubject;
  private final int ruleCount;

  private RuleSet(
      @Nullable String version,
      @Nullable String hash,
      Map<String, TelemetryRule> bySubject,
      int ruleCount) {
    this.version = version;
    this.hash = hash;
    this.bySubject = bySubject;
    this.ruleCount = ruleCount;
  }

  public static RuleSet parse(JsonObject file, Hash hash) {
    if (!(file.get("rules") instanceof List<?> listed)) {
      throw file.has("nodes")
          ? new InvalidValueException(
              "it is a graph of nodes and edges", "Give one with \"rules\" and \"tag_registry\"")
          : new InvalidValueException("it has no list of rules", "Add \"rules\": [...]");
    }
    JsonObject metadata = JsonObject.atPath(file.get("metadata"), "metadata");
    String version =
        metadata.get("version") instanceof BigDecimal number
            ? number.toString()
            : RuleParser.label(metadata, "version");
    Map<String, TelemetryRule> byId = new HashMap<>();
    for (int i = 0; i < listed.size(); i++) {
      JsonObject rule = JsonObject.atPath(listed.get(i), "rules[" + i + "]");
      if (byId.put(RuleParser.label(rule, "id"), RuleParser.rule(rule)) != null) {
        throw rule.wrong("id", "an id that no other rule has");
      }
    }
    Map<String, TelemetryRule> bySubject =
        registry(JsonObject.atPath(file.get("tag_registry"), "tag_registry"), byId);
    return new RuleSet(version, hash.toString(), bySubject, byId.size());
  }

  private static Map<String, TelemetryRule> registry(
      JsonObject registry, Map<String, TelemetryRule> byId) {
    Map<String, TelemetryRule> bySubject = new HashMap<>();
    for (Map.Entry<?, ?> tag : registry.members().entrySet()) {
      String subject = (String) tag.getKey();
      String place = "tag_registry[" + Errors.quote(subject) + "]";
      TelemetryRule rule = tag.getValue() instanceof String id ? byId.get(id) : null;
      if (rule == null) {
        throw new InvalidValueException(
            place + " is " + ReasoningText.value(tag.getValue()) + ", which is the id of no rule",
            "Add the rule, or remove the entry");
      }
      TelemetryRule other =
          bySubject.put(
              TelemetryNames.subjectKey(TelemetryNames.checked("subject of " + place, subject)),
              rule);
      if (other != null && !other.equals(rule)) {
        throw new InvalidValueException(
            place
                + " gives a second rule to a subject that differs from another only in letter case or spaces",
            "Keep one of the two");
      }
    }
    return bySubject;
  }

  /** The rule for a {@link TelemetryNames#subjectKey}. */
  public TelemetryRule ruleFor(String subjectKey) {
    return bySubject.getOrDefault(subjectKey, version == null ? UNLOADED : UNREGISTERED);
  }

  /** Null only for {@link #NONE}. */
  public @Nullable String version() {
    return version;
  }

  /** Null only for {@link #NONE}. */
  public @Nullable String hash() {
    return hash;
  }

  public int ruleCount() {
    return ruleCount;
  }

  /** The subjects whose rules look at earlier readings. */
  public List<String> subjectsNeedingHistory() {
    return bySubject.keySet().stream()
        .filter(subject -> ruleFor(subject).needs().any())
        .sorted()
        .toList();
  }
}
