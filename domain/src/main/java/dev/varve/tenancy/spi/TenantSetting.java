package dev.varve.tenancy.spi;

import dev.varve.encoding.spi.DurationText;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.NameSuggestions;
import dev.varve.tenancy.internal.RetentionClass;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The definition of one tenant setting: its name, parser and default. The constants are the
 * complete list, so to add a setting, add a constant. A value's {@code toString} must parse back to
 * that value.
 */
public final class TenantSetting<T> {
  private static final Map<String, TenantSetting<?>> ALL = new TreeMap<>();

  public static final TenantSetting<RetentionClass> RETENTION_CLASS =
      choice("retention_class", RetentionClass.values(), null);
  public static final TenantSetting<Long> MAX_CLOCK_SKEW_SECONDS =
      number("max_clock_skew_seconds", 0, 366 * 86_400, 60L);
  public static final TenantSetting<Long> BUFFER_RETENTION_DAYS =
      number("buffer_retention_days", 1, 36_500, null);

  public static final TenantSetting<Long> MAX_REQUESTS_PER_SECOND =
      number("max_requests_per_second", 1, 1_000_000, null);
  public static final TenantSetting<Long> MAX_STORED_BYTES = size("max_stored_bytes");
  public static final TenantSetting<Long> MAX_TABLES = number("max_tables", 0, 1_000_000, null);
  public static final TenantSetting<Boolean> REQUIRE_VERSION_IN_EVENTS =
      choice("require_version_in_events", new Boolean[] {true, false}, false);
  public static final TenantSetting<Boolean> AUTO_REPLAY =
      choice("auto_replay", new Boolean[] {true, false}, true);
  public static final TenantSetting<DurationText> PENDING_EVENT_TTL =
      listed(
          new TenantSetting<>(
              "pending_event_ttl",
              "a duration such as 90m or 7d",
              DurationText::parse,
              new DurationText("168h")));
  public static final TenantSetting<Long> PENDING_EVENT_ALERT_THRESHOLD =
      number("pending_event_alert_threshold", 0, Integer.MAX_VALUE, 1_000L);

  private final String name;
  private final String accepted;
  private final Function<String, Optional<T>> parser;
  private final @Nullable T byDefault;

  private TenantSetting(
      String name, String accepted, Function<String, Optional<T>> parser, @Nullable T byDefault) {
    this.name = name;
    this.accepted = accepted;
    this.parser = parser;
    this.byDefault = byDefault;
  }

  private static TenantSetting<Long> number(
      String name, long min, long max, @Nullable Long byDefault) {
    return listed(
        new TenantSetting<Long>(
            name,
            "a whole number from " + min + " to " + max,
            text ->
                Optional.of(text)
                    .filter(digits -> digits.matches("[0-9]{1,18}"))
                    .map(Long::valueOf)
                    .filter(number -> min <= number && number <= max),
            byDefault));
  }

  private static TenantSetting<Long> size(String name) {
    return listed(
        new TenantSetting<Long>(
            name, "a size such as 500000, 20MB or 10GiB", ByteSizes::parse, null));
  }

  private static <T> TenantSetting<T> choice(String name, T[] values, @Nullable T byDefault) {
    return listed(
        new TenantSetting<T>(
            name,
            Stream.of(values)
                .map(Object::toString)
                .collect(Collectors.joining(", ", "one of ", "")),
            text ->
                Stream.of(values).filter(one -> text.equalsIgnoreCase(one.toString())).findAny(),
            byDefault));
  }

  private static <T> TenantSetting<T> listed(TenantSetting<T> setting) {
    ALL.put(setting.name, setting);
    return setting;
  }

  /** Every setting, by name. */
  public static List<TenantSetting<?>> all() {
    return List.copyOf(ALL.values());
  }

  public static TenantSetting<?> named(String name) {
    TenantSetting<?> setting = ALL.get(name);
    if (setting == null) {
      throw Errors.invalid(
          "set " + Errors.quote(name),
          "a tenant has no such setting",
          NameSuggestions.nearest(name, ALL.keySet())
              .map(meant -> "Perhaps you meant " + meant)
              .orElse("Use one of " + String.join(", ", ALL.keySet())));
    }
    return setting;
  }

  public String name() {
    return name;
  }

  /** Describes the accepted values, such as "a whole number from 1 to 36500". */
  public String accepted() {
    return accepted;
  }

  public Optional<T> byDefault() {
    return Optional.ofNullable(byDefault);
  }

  public T parse(String text) {
    return parser
        .apply(text)
        .orElseThrow(
            () ->
                Errors.invalid(
                    "set " + name + " to " + Errors.quote(text),
                    "it takes " + accepted,
                    "Give such a value, or an empty one for its default"));
  }
}
