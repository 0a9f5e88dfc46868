package dev.varve.telemetry.internal.rules;

import dev.varve.encoding.spi.JsonObject;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.telemetry.Verdict;
import dev.varve.telemetry.spi.TelemetryNames;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Parses one telemetry rule from its JSON object in a rule file. */
final class RuleParser {
  private static final String RECENT = "requires_recent_within_seconds";
  private static final String OPERATORS =
      "one of lt, lte, gt, gte, eq, range, between, in_set, not_in_set, exists, window_count, window_sum, window_avg, since_last and debounce";
  private static final RuleCondition ALWAYS_DISCRETIONARY =
      (measurement, readings) ->
          new RuleOutcome(
              Verdict.DISCRETIONARY, "the rule's track is llm, so a person must decide");

  /** Longer than any span between two timestamps, and far from overflowing as microseconds. */
  private static final BigDecimal MAX_SECONDS = BigDecimal.TEN.pow(12);

  private RuleParser() {}

  static TelemetryRule rule(JsonObject rule) {
    String id = label(rule, "id");
    try {
      return new TelemetryRule(id, withFreshness(rule, body(rule)));
    } catch (InvalidValueException invalidValue) {
      throw invalidValue.at("in rule " + Errors.quote(id));
    }
  }

  private static RuleCondition body(JsonObject rule) {
    Object track = rule.get("track");
    if ("symbolic".equals(track)) {
      return predicate(rule.object("predicate"));
    } else if (!"llm".equals(track)) {
      throw rule.wrong("track", "\"symbolic\" or \"llm\"");
    }
    // On this track a predicate only describes, so it may have any shape.
    return rule.get("predicate") instanceof Map
        ? withFreshness(rule.object("predicate"), ALWAYS_DISCRETIONARY)
        : ALWAYS_DISCRETIONARY;
  }

  private static RuleCondition withFreshness(JsonObject object, RuleCondition body) {
    return object.has(RECENT) ? new FreshnessCondition(micros(object, RECENT, 0), body) : body;
  }

  private static RuleCondition predicate(JsonObject object) {
    String operator = object.required("operator", String.class, OPERATORS);
    return withFreshness(
        object,
        switch (operator) {
          case "lt", "lte", "gt", "gte" ->
              ValueCondition.bounded(metric(object), bound(object, "operator", "value"));
          case "eq" -> equality(object);
          case "range", "between" -> range(object);
          case "in_set", "not_in_set" ->
              ValueCondition.member(metric(object), members(object), operator.equals("in_set"));
          case "exists" -> ValueCondition.exists(metric(object));
          case "window_count" ->
              new WindowCountCondition(
                  micros(object, "seconds", 1), bound(object, NumericBound.Op.LTE, "value"));
          case "window_sum", "window_avg" ->
              new WindowSumCondition(
                  metric(object),
                  micros(object, "seconds", 1),
                  operator.equals("window_avg"),
                  bound(object, NumericBound.Op.LTE, "value"));
          case "since_last" ->
              new SinceLastCondition(bound(object, NumericBound.Op.GTE, "value_seconds"));
          case "debounce" ->
              new DebounceCondition(
                  micros(object, "seconds", 0),
                  object.has("then") ? predicate(object.object("then")) : null);
          default -> throw object.wrong("operator", OPERATORS);
        });
  }

  private static MetricPath metric(JsonObject object) {
    String path = label(object, "metric");
    return new MetricPath(
        path, object.has("unit") && !object.text("unit").isEmpty() ? label(object, "unit") : null);
  }

  /** With no {@code op}, the comparison is the one that the SKI Framework assumes. */
  private static NumericBound bound(JsonObject object, NumericBound.Op usual, String limit) {
    return object.has("op")
        ? bound(object, "op", limit)
        : new NumericBound(usual, object.number(limit));
  }

  private static NumericBound bound(JsonObject object, String op, String limit) {
    for (NumericBound.Op known : NumericBound.Op.values()) {
      if (known.name().toLowerCase(Locale.ROOT).equals(object.get(op))) {
        return new NumericBound(known, object.number(limit));
      }
    }
    throw object.wrong(op, "one of lt, lte, gt, gte and eq");
  }

  private static RuleCondition equality(JsonObject object) {
    Object value = object.get("value");
    if (value instanceof BigDecimal) {
      return ValueCondition.bounded(metric(object), bound(object, "operator", "value"));
    } else if (value instanceof String || value instanceof Boolean) {
      return ValueCondition.equalTo(metric(object), value);
    }
    throw object.wrong("value", "a number, text, true or false");
  }

  private static RuleCondition range(JsonObject object) {
    if (object.number("min").compareTo(object.number("max")) > 0) {
      throw object.wrong("max", "a number that is not below min");
    }
    return ValueCondition.between(metric(object), object.number("min"), object.number("max"));
  }

  private static List<Object> members(JsonObject object) {
    String wanted = "a list of numbers, text, true or false";
    List<Object> members = new ArrayList<>();
    for (Object member : object.required("value", List.class, wanted)) {
      if (!(member instanceof BigDecimal
          || member instanceof String
          || member instanceof Boolean)) {
        throw object.wrong("value", wanted);
      }
      members.add(member);
    }
    return members;
  }

  /** Text that names something. */
  static String label(JsonObject object, String name) {
    return TelemetryNames.checked("text of " + object.pathOf(name), object.text(name));
  }

  /** A number of seconds, as microseconds from {@code least} up. */
  private static long micros(JsonObject object, String name, long least) {
    BigDecimal seconds = object.number(name);
    BigDecimal micros = seconds.scaleByPowerOfTen(6).stripTrailingZeros();
    if (micros.scale() > 0
        || micros.compareTo(BigDecimal.valueOf(least)) < 0
        || seconds.compareTo(MAX_SECONDS) > 0) {
      throw object.wrong(
          name,
          "seconds from "
              + ReasoningText.value(ReasoningText.inSeconds(least))
              + " to 1e12, in whole microseconds");
    }
    return micros.longValueExact();
  }
}
