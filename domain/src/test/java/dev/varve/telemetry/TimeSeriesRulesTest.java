package dev.varve.telemetry;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.encoding.Json;
import dev.varve.testservers.TestCorpus;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Checks whole time series against the naive evaluator, and then re-evaluates the verdicts. */
class TimeSeriesRulesTest extends TelemetryFixture {
  /** {@code -Dvarve.series.whole} takes all of each real series, not 1,200 readings of it. */
  private static final boolean WHOLE = Boolean.getBoolean("varve.series.whole");

  private static final List<String> EVERY_OPERATOR =
      List.of(
          "'operator':'lt','value':72",
          "'operator':'lte','value':90",
          "'operator':'gt','value':72",
          "'operator':'gte','value':90",
          "'operator':'eq','value':94.42340604",
          "'operator':'range','min':70,'max':90",
          "'operator':'between','min':60,'max':72.5",
          "'operator':'in_set','value':[94.42340604,69.88083514]",
          "'operator':'not_in_set','value':[94.42340604,69.88083514]",
          "'operator':'exists','requires_recent_within_seconds':3600",
          "'operator':'window_count','seconds':3600,'op':'eq','value':12",
          "'operator':'window_sum','seconds':10800,'op':'lt','value':1500",
          "'operator':'window_avg','seconds':172800,'op':'gte','value':75",
          "'operator':'since_last','op':'lte','value_seconds':3600",
          "'operator':'debounce','seconds':300",
          "'operator':'debounce','seconds':0,'then':{'operator':'window_avg','metric':'v','seconds':7200,'op':'gt','value':72}");

  private record Reading(long second, BigDecimal value) {}

  @ParameterizedTest
  @CsvSource({"machine,false", "machine,true", "ambient,false", "ambient,true"})
  void everyOperatorEqualsTheNaiveEvaluatorOnRealSeries(String name, boolean shuffled)
      throws IOException {
    List<Reading> series = new ArrayList<>();
    for (String line :
        Files.readAllLines(TestCorpus.path("nab/" + name + "_temperature_system_failure.csv"))) {
      String[] cells = line.split(",", -1);
      if (!cells[0].equals("timestamp")) {
        series.add(
            new Reading(
                Instant.parse(cells[0].replace(' ', 'T') + "Z").getEpochSecond()
                    - START.getEpochSecond(),
                new BigDecimal(cells[1])));
      }
    }
    if (!WHOLE) {
      // The machine's clock steps back at its reading 10,149.
      series = name.equals("machine") ? series.subList(9_500, 10_700) : series.subList(0, 1_200);
    }
    if (shuffled) {
      Collections.shuffle(series, new Random(6));
    }
    check(series, EVERY_OPERATOR, new Random(1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"in order", "a tenth late", "newest first", "shuffled"})
  void longWindowsOverTiesAndGapsAreExactInAnyOrder(String order) {
    Random random = new Random(order.length());
    List<Reading> series = new ArrayList<>();
    for (long second = -1_800_000_000;
        series.size() < 6_000;
        second += random.nextInt(50) == 0 ? 300 : random.nextInt(4)) {
      long late =
          order.equals("a tenth late") && random.nextInt(10) == 0 ? random.nextInt(9_000) : 0;
      series.add(
          new Reading(
              second - late,
              random.nextInt(20) == 0
                  ? null
                  : BigDecimal.valueOf(random.nextInt(2_000) - 1_000, random.nextInt(3))));
    }
    if (order.equals("newest first")) {
      Collections.reverse(series);
    } else if (order.equals("shuffled")) {
      Collections.shuffle(series, random);
    }
    check(
        series,
        List.of(
            "'operator':'window_sum','seconds':20000,'op':'lt','value':0",
            "'operator':'window_avg','seconds':40,'op':'gt','value':1,'requires_recent_within_seconds':100",
            "'operator':'window_count','seconds':1000000,'op':'lt','value':4000",
            "'operator':'since_last','op':'gte','value_seconds':2"),
        random);
  }

  /** Each predicate judges a subject of its own, and all subjects get the same readings. */
  private void check(List<Reading> series, List<String> predicates, Random random) {
    List<Map<?, ?>> parsed = new ArrayList<>();
    List<Object> listed = new ArrayList<>();
    Map<String, String> registry = new HashMap<>();
    for (String predicate : predicates) {
      Map<?, ?> tree = (Map<?, ?>) Json.parse(json("{'metric':'v'," + predicate + "}")).toTree();
      registry.put("s" + parsed.size(), "r" + parsed.size());
      listed.add(Map.of("id", "r" + parsed.size(), "track", "symbolic", "predicate", tree));
      parsed.add(tree);
    }
    rules.load(
        Json.of(
                Map.of(
                    "metadata", Map.of("version", "1"), "rules", listed, "tag_registry", registry))
            .toString(),
        true);

    NaiveEvaluator naive = new NaiveEvaluator();
    Set<Verdict> seen = EnumSet.noneOf(Verdict.class);
    for (int done = 0; done < series.size(); ) {
      List<TelemetryRecord> batch = new ArrayList<>();
      List<NaiveEvaluator.Expected> expected = new ArrayList<>();
      for (int end = Math.min(series.size(), done + 1 + random.nextInt(300)); done < end; done++) {
        Reading reading = series.get(done);
        expected.addAll(naive.next(reading.second(), reading.value(), parsed));
        for (int i = 0; i < parsed.size(); i++) {
          batch.add(
              TelemetryRecord.of(
                  done + "-" + i,
                  START.plusSeconds(reading.second()),
                  "s" + i,
                  Collections.singletonMap("v", reading.value())));
        }
      }
      List<IngestResult> results = telemetry.ingestAll(batch);
      for (int i = 0; i < batch.size(); i++) {
        Judgement actual = results.get(i).orElseThrow();
        if (actual.verdict() != expected.get(i).verdict()
            || !actual.reasoning().contains(expected.get(i).mentions())) {
          throw new AssertionError("Expected " + expected.get(i) + " but got " + actual);
        }
        seen.add(actual.verdict());
      }
    }
    assertThat(seen)
        .contains(Verdict.CLEAR, Verdict.FLAG, Verdict.NULL_UNMAPPED, Verdict.NULL_STALE);

    long size = acme.ledger().size();
    assertThat(matched(ReplayOptions.all())).isEqualTo((long) series.size() * predicates.size());
    assertThat(matched(ReplayOptions.range(size - 1_999, size - 1_000))).isEqualTo(1_000);
  }

  private long matched(ReplayOptions options) {
    return telemetry
        .replay(
            options,
            result -> {
              if (result.outcome() != ReplayResult.Outcome.MATCHED) {
                throw new AssertionError(result.toString());
              }
            })
        .matched();
  }
}
