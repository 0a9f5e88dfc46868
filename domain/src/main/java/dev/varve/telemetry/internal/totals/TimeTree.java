package dev.varve.telemetry.internal.totals;

import dev.varve.telemetry.internal.rules.HistoryNeeds;
import dev.varve.telemetry.internal.rules.PriorReadings;
import dev.varve.telemetry.internal.rules.ReadingTotals;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * A B+ tree of running totals of readings, keyed by timestamp in microseconds. Nodes other than the
 * root have ids, and are fetched by id when they are not in memory. Not thread-safe.
 */
public final class TimeTree {
  private static final long ROOT = -1;

  private final LongFunction<TimeTreeNode> fetch;
  private final Map<Long, TimeTreeNode> nodes = new HashMap<>();
  private final Set<Long> changed = new HashSet<>();
  private TimeTreeNode root;
  private long nextId;

  /** An empty tree that lives in memory alone. */
  public TimeTree() {
    this(
        new TimeTreeNode(true),
        0,
        id -> {
          throw new IllegalStateException("A tree in memory has all its nodes");
        });
  }

  TimeTree(TimeTreeNode root, long nextId, LongFunction<TimeTreeNode> fetch) {
    this.root = root;
    this.nextId = nextId;
    this.fetch = fetch;
  }

  /** Adds a reading, and returns what a rule with these needs sees of the earlier ones. */
  public PriorReadings admit(long time, ReadingTotals record, HistoryNeeds needs) {
    OptionalLong previous = needs.previous() ? latest(time) : OptionalLong.empty();
    add(time, record);
    return new PriorReadings(
        needs.window() > 0
            ? through(time).minus(through(time - needs.window()))
            : ReadingTotals.NONE,
        previous.isPresent() ? OptionalLong.of(time - previous.getAsLong()) : previous);
  }

  void add(long time, ReadingTotals change) {
    TimeTreeNode right = add(ROOT, time, change, true);
    if (right != null) {
      root =
          TimeTreeNode.above(adopt(root), root.entry(0).time(), root.total().plus(right.total()));
      root.divide(0, adopt(right), right);
    } else if (root.size() == 0) {
      root = new TimeTreeNode(true);
    }
  }

  /** Takes a reading out again. */
  void remove(long time, ReadingTotals record) {
    ReadingTotals held = through(time).minus(through(time - 1));
    if (held.records() > 0) {
      // The last reading takes all that is left, so that an edited one leaves no trace in later
      // sums.
      add(time, ReadingTotals.NONE.minus(held.records() == 1 ? held : record));
    }
  }

  /** The totals of everything at or before this time. */
  ReadingTotals through(long time) {
    ReadingTotals total = ReadingTotals.NONE;
    for (TimeTreeNode node = root; ; ) {
      int index = node.floor(time);
      if (node.leaf || index < 0) {
        return total.plus(node.before(index + 1));
      }
      total = total.plus(node.before(index));
      node = node(node.entry(index).child());
    }
  }

  /** The latest timestamp at or before this one. */
  OptionalLong latest(long time) {
    for (TimeTreeNode node = root; ; ) {
      int index = node.floor(time);
      if (index < 0) {
        return OptionalLong.empty();
      } else if (node.leaf) {
        return OptionalLong.of(node.entry(index).time());
      }
      node = node(node.entry(index).child());
    }
  }

  /** Adds below a node, and returns the part that was cut off if that made it too large. */
  private @Nullable TimeTreeNode add(long id, long time, ReadingTotals change, boolean rightmost) {
    TimeTreeNode node = node(id);
    changed.add(id);
    int index = node.floor(time);
    if (node.leaf) {
      if (index < 0 || node.entry(index).time() != time) {
        node.open(++index, time);
      }
      node.add(index, time, change);
    } else {
      index = Math.max(index, 0);
      long childId = node.entry(index).child();
      TimeTreeNode right = add(childId, time, change, rightmost && index == node.size() - 1);
      TimeTreeNode child = node(childId);
      node.add(index, child.size() == 0 ? time : child.entry(0).time(), change);
      if (right != null) {
        node.divide(index++, adopt(right), right);
      }
    }
    if (node.size() <= TimeTreeNode.CAPACITY) {
      return null;
    }
    // Readings mostly come in order, and then the node that is left behind may as well be full.
    return node.cut(
        rightmost && index == TimeTreeNode.CAPACITY
            ? TimeTreeNode.CAPACITY
            : TimeTreeNode.CAPACITY / 2);
  }

  private long adopt(TimeTreeNode node) {
    nodes.put(nextId, node);
    changed.add(nextId);
    return nextId++;
  }

  private TimeTreeNode node(long id) {
    return id == ROOT ? root : nodes.computeIfAbsent(id, fetch::apply);
  }

  /** The first node on the way to this time that is not in memory, if there is one. */
  OptionalLong missingFor(long time) {
    for (TimeTreeNode node = root; !node.leaf; ) {
      long id = node.entry(Math.max(node.floor(time), 0)).child();
      node = nodes.get(id);
      if (node == null) {
        return OptionalLong.of(id);
      }
    }
    return OptionalLong.empty();
  }

  void supply(long id, TimeTreeNode node) {
    nodes.put(id, node);
  }

  TimeTreeNode root() {
    return root;
  }

  long nextId() {
    return nextId;
  }

  /** Visits each numbered node that has changed. One that is empty is no longer in the tree. */
  void forEachChanged(BiConsumer<Long, TimeTreeNode> visit) {
    changed.stream().filter(id -> id != ROOT).forEach(id -> visit.accept(id, node(id)));
  }
}
