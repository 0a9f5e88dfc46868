package dev.varve.app.cli.demo;

import dev.varve.records.Row;
import dev.varve.rollout.Event;
import dev.varve.telemetry.TelemetryRecord;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;

/** Generates the demo's rows, events and readings. */
record DemoDataGenerator(Random random) {
  static final String RULES =
      """
      {"metadata": {"version": "2026.3"},
       "rules": [
         {"id": "boiler.mean", "track": "symbolic", "requires_recent_within_seconds": 900,
          "predicate": {"operator": "window_avg", "metric": "temperature", "unit": "C",
                        "seconds": 900, "op": "lte", "value": 88}},
         {"id": "cold.range", "track": "symbolic",
          "predicate": {"operator": "range", "metric": "temperature", "min": 2, "max": 6}}],
       "tag_registry": {"boiler": "boiler.mean", "cold room": "cold.range"}}""";

  private static final List<String> PLACES =
      List.of(
          "Quay", "Mill", "Orchard", "Ridge", "Lantern", "Meadow", "Granite", "Willow", "Anchor",
          "Copper", "Juniper");
  private static final List<String> TRADES =
      List.of(
          "Bakery",
          "Press",
          "Foods",
          "Cycles",
          "Joinery",
          "Roasters",
          "Textiles",
          "Dairy",
          "Glassworks",
          "Brewing",
          "Tools",
          "Studio");
  private static final int READINGS = 288;

  List<Row> customers(int count, Instant now) {
    List<Row> rows = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      String name = PLACES.get(i % PLACES.size()) + " " + TRADES.get(i % TRADES.size());
      int branch = i / (PLACES.size() * TRADES.size());
      name += branch == 0 ? "" : " " + (branch + 1);
      String domain = name.toLowerCase(Locale.ROOT).replace(' ', '-') + ".example";
      rows.add(
          Row.of("id", customer(i))
              .with("name", name)
              .with("email", random.nextInt(9) == 0 ? null : "orders@" + domain)
              .with("country", any("DE", "FI", "FR", "NL", "NO", "SE"))
              .with(
                  "joined", LocalDate.ofInstant(now, ZoneOffset.UTC).minusDays(random.nextInt(900)))
              .with("active", random.nextInt(7) > 0));
    }
    return rows;
  }

  List<Row> orders(int count, int customers, Instant now) {
    return IntStream.range(0, count).mapToObj(i -> order(1001 + i, customers, now)).toList();
  }

  private Row order(long id, int customers, Instant now) {
    return Row.of("id", id)
        .with("customer", customer(random.nextInt(customers)))
        .with("status", any("paid", "paid", "shipped", "shipped", "open", "refunded"))
        .with("total", BigDecimal.valueOf(900 + random.nextInt(120_000), 2))
        .with(
            "placed_at",
            now.minusSeconds(random.nextInt(2_000_000)).truncatedTo(ChronoUnit.SECONDS));
  }

  /** From a sender that already has a column and a table that this tenant lacks. */
  List<Event> earlyEvents() {
    return List.of(
        Event.update("eu-2-8812", "orders", Row.of("id", 1007).with("gift_note", "Happy opening")),
        Event.update("eu-2-8813", "orders", Row.of("id", 1007).with("status", "shipped")),
        Event.insert("eu-2-8814", "refunds", Row.of("id", 1).with("order", 1042)),
        Event.update("eu-2-8815", "orders", Row.of("id", 1011).with("status", "paid")),
        Event.update("eu-2-8816", "customers", Row.of("id", customer(3)).with("credit", "none")),
        Event.update("eu-2-8817", "orders", Row.of("id", 1120).with("gift_note", "For the office")),
        Event.insert("eu-2-8818", "refunds", Row.of("id", 2).with("order", 1090)));
  }

  /**
   * A day of readings, five minutes apart. The boiler overheats twice and has a gap, and the cold
   * room warms up once.
   */
  List<TelemetryRecord> readings(Instant now) {
    List<TelemetryRecord> records = new ArrayList<>();
    for (int i = 0; i < READINGS; i++) {
      Instant at =
          now.truncatedTo(ChronoUnit.MINUTES).minus(Duration.ofMinutes(5L * (READINGS - i)));
      double heat = 80 + 3 * Math.sin(i / 22.0) + bump(i, 84, 12) + bump(i, 226, 13);
      if (i < 150 || i > 157) {
        records.add(reading("boiler", i, at, heat + random.nextGaussian() * 0.6));
      }
      records.add(reading("cold room", i, at, 4 + bump(i, 120, 3) + random.nextGaussian() * 0.2));
    }
    return records;
  }

  private static double bump(int at, int peak, double height) {
    return height * Math.exp(-Math.pow((at - peak) / 7.0, 2));
  }

  private static TelemetryRecord reading(String subject, int number, Instant at, double celsius) {
    Map<String, ?> temperature =
        Map.of("value", BigDecimal.valueOf(Math.round(celsius * 10), 1), "unit", "C");
    return TelemetryRecord.of(
        subject + "/" + number, at, subject, Map.of("temperature", temperature));
  }

  private static String customer(int number) {
    return "c-" + (101 + number);
  }

  private String any(String... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
