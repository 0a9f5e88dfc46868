package dev.varve.telemetry.internal.rules;

import dev.varve.error.internal.Errors;
import dev.varve.error.internal.Misfit;
import dev.varve.telemetry.Verdict;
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
  private static final Condition LEFT_TO_A_PERSON =
      (measurement, past) ->
          new Finding(Verdict.DISCRETIONARY, "the rule's track is llm, so a person must decide");

  private RuleParser() {}

  static Rule rule(Fields rule) {
    String id = rule.label("id");
    try {
      return new Rule(id, fresh(rule, body(rule)));
    } catch (Misfit misfit) {
      throw misfit.at("in rule " + Errors.quote(id));
    }
  }

  private static Condition body(Fields rule) {
    Object track = rule.get("track");
    if ("symbolic".equals(track)) {
      return predicate(rule.object("predicate"));
    } else if (!"llm".equals(track)) {
      throw rule.wrong("track", "\"symbolic\" or \"llm\"");
    }
    // On this track a predicate only describes, so it may have any shape.
    return rule.get("predicate") instanceof Map
        ? fresh(rule.object("predicate"), LEFT_TO_A_PERSON)
        : LEFT_TO_A_PERSON;
  }

  private static Condition fresh(Fields fields, Condition body) {
    return fields.has(RECENT) ? new Freshness(fields.micros(RECENT, 0), body) : body;
  }

  private static Condition predicate(Fields fields) {
    String operator = fields.typed("operator", String.class, OPERATORS);
    return fresh(
        fields,
        switch (operator) {
          case "lt", "lte", "gt", "gte" ->
              ValueCondition.bounded(metric(fields), bound(fields, "operator", "value"));
          case "eq" -> equality(fields);
          case "range", "between" -> range(fields);
          case "in_set", "not_in_set" ->
              ValueCondition.member(metric(fields), members(fields), operator.equals("in_set"));
          case "exists" -> ValueCondition.exists(metric(fields));
          case "window_count" ->
              new WindowCount(fields.micros("seconds", 1), bound(fields, Bound.Op.LTE, "value"));
          case "window_sum", "window_avg" ->
              new WindowSum(
                  metric(fields),
                  fields.micros("seconds", 1),
                  operator.equals("window_avg"),
                  bound(fields, Bound.Op.LTE, "value"));
          case "since_last" -> new SinceLast(bound(fields, Bound.Op.GTE, "value_seconds"));
          case "debounce" ->
              new Debounce(
                  fields.micros("seconds", 0),
                  fields.has("then") ? predicate(fields.object("then")) : null);
          default -> throw fields.wrong("operator", OPERATORS);
        });
  }

  private static Metric metric(Fields fields) {
    String path = fields.label("metric");
    return new Metric(
        path, fields.has("unit") && !fields.text("unit").isEmpty() ? fields.label("unit") : null);
  }

  /** With no {@code op}, the comparison is the one that the SKI Framework assumes. */
  private static Bound bound(Fields fields, Bound.Op usual, String limit) {
    return fields.has("op") ? bound(fields, "op", limit) : new Bound(usual, fields.number(limit));
  }

  private static Bound bound(Fields fields, String op, String limit) {
    for (Bound.Op known : Bound.Op.values()) {
      if (known.name().toLowerCase(Locale.ROOT).equals(fields.get(op))) {
        return new Bound(known, fields.number(limit));
      }
    }
    throw fields.wrong(op, "one of lt, lte, gt, gte and eq");
  }

  private static Condition equality(Fields fields) {
    Object value = fields.get("value");
    if (value instanceof BigDecimal) {
      return ValueCondition.bounded(metric(fields), bound(fields, "operator", "value"));
    } else if (value instanceof String || value instanceof Boolean) {
      return ValueCondition.equalTo(metric(fields), value);
    }
    throw fields.wrong("value", "a number, text, true or false");
  }

  private static Condition range(Fields fields) {
    if (fields.number("min").compareTo(fields.number("max")) > 0) {
      throw fields.wrong("max", "a number that is not below min");
    }
    return ValueCondition.between(metric(fields), fields.number("min"), fields.number("max"));
  }

  private static List<Object> members(Fields fields) {
    String wanted = "a list of numbers, text, true or false";
    List<Object> members = new ArrayList<>();
    for (Object member : fields.typed("value", List.class, wanted)) {
      if (!(member instanceof BigDecimal
          || member instanceof String
          || member instanceof Boolean)) {
        throw fields.wrong("value", wanted);
      }
      members.add(member);
    }
    return members;
  }
}
