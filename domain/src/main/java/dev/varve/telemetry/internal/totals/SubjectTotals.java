package dev.varve.telemetry.internal.totals;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.error.spi.Errors;
import dev.varve.storage.internal.TelemetryKeys;
import dev.varve.storage.internal.WritableTenantView;
import dev.varve.telemetry.internal.rules.HistoryNeeds;
import dev.varve.telemetry.internal.rules.MetricPath;
import dev.varve.telemetry.internal.rules.PriorReadings;
import dev.varve.telemetry.internal.rules.RuleSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Loads, updates and saves one subject's {@link TimeTree} within a write transaction. A subject has
 * one rule, and a rule one window, so one tree is enough. The tree is rebuilt when the rule changes
 * to sum another metric.
 */
public final class SubjectTotals {
  private static final int CLEARED_AT_ONCE = 8_192;
  private static final Bytes BEFORE_ALL = Bytes.wrap(new byte[1]);

  /** How far the tree can be relied on. */
  private enum Stage {
    /** The subject's rule uses no earlier readings, so there is no tree. */
    UNKEPT,
    /** The nodes of a tree that is no longer wanted are being removed. */
    CLEARING,
    /** It holds the readings up to {@link SubjectTotals#builtThrough}. */
    BUILDING,
    READY
  }

  private final WritableTenantView keys;
  private final String subject;
  private long records;
  private Stage stage;
  private @Nullable MetricPath summed;
  private Bytes builtThrough = BEFORE_ALL;
  private TimeTree tree;
  private boolean changed;

  /**
   * A subject with no stored totals has no readings either, so it starts out ready for any rule.
   */
  private SubjectTotals(
      WritableTenantView keys, String subject, @Nullable Bytes stored, HistoryNeeds needs) {
    this.keys = keys;
    this.subject = subject;
    if (stored == null) {
      stage = needs.any() ? Stage.READY : Stage.UNKEPT;
      summed = needs.summed();
      tree = emptyTree(0);
      return;
    }
    ByteReader in = ByteReader.checksummed(stored.array(), "a subject's totals");
    records = in.count();
    stage = in.oneOf(List.of(Stage.values()), in.octet());
    summed = in.flag() ? new MetricPath(in.text(), in.optionalText()) : null;
    builtThrough = Bytes.wrap(in.bytes());
    tree = new TimeTree(TimeTreeNode.read(in), in.count(), this::fetch);
  }

  /** The subjects' totals, as far as their roots, in one round trip. */
  public static Map<String, SubjectTotals> read(
      WritableTenantView keys, List<String> subjects, RuleSet rules) {
    List<@Nullable Bytes> stored =
        keys.getAll(subjects.stream().map(TelemetryKeys::subject).toList());
    Map<String, SubjectTotals> all = new HashMap<>();
    for (int i = 0; i < subjects.size(); i++) {
      String subject = subjects.get(i);
      all.put(
          subject, new SubjectTotals(keys, subject, stored.get(i), rules.ruleFor(subject).needs()));
    }
    return all;
  }

  /** Reads the nodes on the way to all these times, in one round trip for each level. */
  public static void prefetch(WritableTenantView keys, Map<SubjectTotals, List<Long>> times) {
    record Wanted(SubjectTotals totals, long id) {}
    while (true) {
      Set<Wanted> missing = new LinkedHashSet<>();
      times.forEach(
          (totals, each) ->
              each.forEach(
                  time ->
                      totals
                          .tree
                          .missingFor(time)
                          .ifPresent(id -> missing.add(new Wanted(totals, id)))));
      if (missing.isEmpty()) {
        return;
      }
      List<@Nullable Bytes> stored =
          keys.getAll(
              missing.stream()
                  .map(node -> TelemetryKeys.totals(node.totals.subject, node.id))
                  .toList());
      int next = 0;
      for (Wanted node : missing) {
        node.totals.tree.supply(node.id, decode(stored.get(next++)));
      }
    }
  }

  /** Whether readings can be judged by a rule with these needs. */
  public boolean serves(HistoryNeeds needs) {
    return needs.any() ? stage == Stage.READY && sums(needs) : stage == Stage.UNKEPT;
  }

  private boolean sums(HistoryNeeds needs) {
    return needs.summed() == null || needs.summed().equals(summed);
  }

  /** Adds a new reading, and returns what its rule sees of the earlier ones. */
  public PriorReadings admit(long time, @Nullable Object measurement, HistoryNeeds needs) {
    records++;
    changed = true;
    return stage == Stage.UNKEPT
        ? PriorReadings.UNSEEN
        : tree.admit(time, MetricPath.totalsOf(summed, measurement), needs);
  }

  /** Takes out a reading that is leaving the buffer. */
  public void remove(Bytes key, long time, Supplier<@Nullable Object> measurement) {
    if (stage == Stage.READY || (stage == Stage.BUILDING && key.compareTo(builtThrough) <= 0)) {
      tree.remove(time, MetricPath.totalsOf(summed, summed == null ? null : measurement.get()));
    }
    records--;
    changed = true;
  }

  /**
   * Does a bounded part of clearing away a tree that does not fit these needs.
   *
   * @return the key after which readings are now to be {@linkplain #build built} in, if any are
   */
  public Optional<Bytes> prepareRebuild(HistoryNeeds needs) {
    changed = true;
    if (stage == Stage.BUILDING && needs.any() && sums(needs)) {
      return Optional.of(builtThrough);
    }
    long left = Math.max(0, tree.nextId() - CLEARED_AT_ONCE);
    keys.clear(
        TelemetryKeys.totals(subject, left).through(TelemetryKeys.totals(subject, tree.nextId())));
    tree = emptyTree(left);
    summed = needs.summed();
    builtThrough = BEFORE_ALL;
    stage = left > 0 ? Stage.CLEARING : needs.any() ? Stage.BUILDING : Stage.UNKEPT;
    return stage == Stage.BUILDING ? Optional.of(builtThrough) : Optional.empty();
  }

  /** Adds the next buffered reading to a tree that is being built. */
  public void build(Bytes key, long time, Supplier<@Nullable Object> measurement) {
    tree.add(time, MetricPath.totalsOf(summed, summed == null ? null : measurement.get()));
    builtThrough = key;
  }

  public void finishBuilding() {
    stage = Stage.READY;
    builtThrough = BEFORE_ALL;
  }

  /** Writes what has changed. A subject whose last reading has gone leaves no key. */
  public void save() {
    if (!changed) {
      return;
    }
    saveNodes();
    if (records == 0 && stage != Stage.CLEARING && tree.root().size() == 0) {
      keys.delete(TelemetryKeys.subject(subject));
      return;
    }
    ByteWriter out =
        new ByteWriter()
            .count(records)
            .octet(List.of(Stage.values()).indexOf(stage))
            .flag(summed != null);
    if (summed != null) {
      out.text(summed.path()).optionalText(summed.unit());
    }
    tree.root().write(out.bytes(builtThrough.array())).count(tree.nextId());
    keys.put(TelemetryKeys.subject(subject), out.toChecksummedBytes());
  }

  private void saveNodes() {
    tree.forEachChanged(
        (id, node) -> {
          if (node.size() == 0) {
            keys.delete(TelemetryKeys.totals(subject, id));
          } else {
            keys.put(
                TelemetryKeys.totals(subject, id),
                node.write(new ByteWriter()).toChecksummedBytes());
          }
        });
  }

  private TimeTree emptyTree(long nextId) {
    return new TimeTree(new TimeTreeNode(true), nextId, this::fetch);
  }

  private TimeTreeNode fetch(long id) {
    return decode(keys.get(TelemetryKeys.totals(subject, id)));
  }

  private static TimeTreeNode decode(@Nullable Bytes stored) {
    if (stored == null) {
      throw Errors.corrupt("read a subject's totals", "a part of them is missing");
    }
    return TimeTreeNode.read(ByteReader.checksummed(stored.array(), "a subject's totals"));
  }
}
