package dev.varve.telemetry.internal.totals;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.internal.values.StoredValues;
import dev.varve.telemetry.internal.rules.ReadingTotals;
import java.util.ArrayList;
import java.util.List;

/** A node of a {@link TimeTree}: entries in order of time. */
final class TimeTreeNode {
  static final int CAPACITY = 64;

  /**
   * One timestamp in a leaf, or one child in a branch.
   *
   * @param time in a branch, the child's earliest
   * @param running the totals of this entry and of those before it in the node
   */
  record Entry(long time, long child, ReadingTotals running) {}

  final boolean leaf;
  private final List<Entry> entries;

  TimeTreeNode(boolean leaf) {
    this(leaf, new ArrayList<>());
  }

  private TimeTreeNode(boolean leaf, List<Entry> entries) {
    this.leaf = leaf;
    this.entries = entries;
  }

  int size() {
    return entries.size();
  }

  Entry entry(int index) {
    return entries.get(index);
  }

  /** The last entry at or before this time, or -1. */
  int floor(long time) {
    int low = 0;
    int high = entries.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (entries.get(middle).time() <= time) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low - 1;
  }

  /** The totals of the entries before this one. */
  ReadingTotals before(int index) {
    return index == 0 ? ReadingTotals.NONE : entries.get(index - 1).running();
  }

  ReadingTotals total() {
    return before(size());
  }

  /** Adds to one entry, which then starts at {@code time}. An entry left with no reading goes. */
  void add(int index, long time, ReadingTotals change) {
    for (int i = index; i < entries.size(); i++) {
      Entry old = entries.get(i);
      entries.set(
          i, new Entry(i == index ? time : old.time(), old.child(), old.running().plus(change)));
    }
    if (entries.get(index).running().records() == before(index).records()) {
      entries.remove(index);
    }
  }

  /** Inserts an entry with no totals yet. */
  void open(int index, long time) {
    entries.add(index, new Entry(time, 0, before(index)));
  }

  /**
   * Gives the totals of {@code right}, which was cut off the child at this index, their own entry.
   */
  void divide(int index, long rightId, TimeTreeNode right) {
    Entry whole = entries.get(index);
    entries.set(
        index, new Entry(whole.time(), whole.child(), whole.running().minus(right.total())));
    entries.add(index + 1, new Entry(right.entry(0).time(), rightId, whole.running()));
  }

  /** Moves the entries from this index on to a new node. */
  TimeTreeNode cut(int index) {
    TimeTreeNode right = new TimeTreeNode(leaf);
    ReadingTotals left = before(index);
    List<Entry> moved = entries.subList(index, entries.size());
    moved.forEach(
        entry ->
            right.entries.add(new Entry(entry.time(), entry.child(), entry.running().minus(left))));
    moved.clear();
    return right;
  }

  /** A branch with one child. */
  static TimeTreeNode above(long child, long time, ReadingTotals total) {
    TimeTreeNode parent = new TimeTreeNode(false);
    parent.entries.add(new Entry(time, child, total));
    return parent;
  }

  ByteWriter write(ByteWriter out) {
    out.flag(leaf).count(entries.size());
    long last = 0;
    for (Entry entry : entries) {
      ReadingTotals running = entry.running();
      out.signed(entry.time() - last).count(entry.child());
      out.count(running.records()).count(running.numbers()).count(running.otherUnits());
      out.signed(running.sum().scale()).bytes(running.sum().unscaledValue().toByteArray());
      last = entry.time();
    }
    return out;
  }

  static TimeTreeNode read(ByteReader in) {
    TimeTreeNode node = new TimeTreeNode(in.flag());
    long time = 0;
    for (int left = in.smallCount(); left > 0; left--) {
      time += in.signed();
      node.entries.add(
          new Entry(
              time,
              in.count(),
              new ReadingTotals(in.count(), in.count(), in.count(), StoredValues.decimal(in))));
    }
    return node;
  }
}
