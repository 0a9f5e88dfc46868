package dev.varve.ports.store;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A request to read index entries and the values that they point to, in one snapshot. It reads the
 * first entries of a range of state keys. For each entry it also reads the target: the key made of
 * the prefix {@code targets} followed by the entry's value.
 */
public final class Lookup {
  private final Key witness;
  private final Range range;
  private final boolean reverse;
  private final int maxEntries;
  private final Key targets;

  /** What a lookup found. */
  public static final class Result {
    private final List<Entry> entries = new ArrayList<>();
    private final List<byte @Nullable []> targets = new ArrayList<>();
    private byte @Nullable [] witness;

    /** Adds the next entry in the lookup's order, with its target's value or null. */
    public void add(Entry entry, byte @Nullable [] target) {
      entries.add(entry);
      targets.add(target);
    }

    public void witnessed(byte @Nullable [] value) {
      witness = value;
    }

    public List<Entry> entries() {
      return Collections.unmodifiableList(entries);
    }

    /** The value of each entry's target, in order, with null for one that is absent. */
    public List<byte @Nullable []> targets() {
      return Collections.unmodifiableList(targets);
    }

    public byte @Nullable [] witness() {
      return witness;
    }
  }

  public Lookup(Key witness, Range range, boolean reverse, int maxEntries, Key targets) {
    if (maxEntries < 1
        || witness.space() != Space.STATE
        || range.space() != Space.STATE
        || targets.space() != Space.STATE) {
      throw new IllegalArgumentException("A lookup reads state keys, and at least one entry");
    }
    this.witness = witness;
    this.range = range;
    this.reverse = reverse;
    this.maxEntries = maxEntries;
    this.targets = targets;
  }

  /** One extra state key, whose value is read in the same snapshot. */
  public Key witness() {
    return witness;
  }

  public Range range() {
    return range;
  }

  public boolean reverse() {
    return reverse;
  }

  public int maxEntries() {
    return maxEntries;
  }

  public Key targets() {
    return targets;
  }

  /** The key that an entry points to. */
  public Key targetOf(Entry entry) {
    byte[] stored = Arrays.copyOf(targets.stored(), targets.stored().length + entry.value().length);
    System.arraycopy(entry.value(), 0, stored, targets.stored().length, entry.value().length);
    return new Key(targets.partition(), Space.STATE, stored);
  }

  /** Runs the lookup as two reads of the snapshot. */
  Result in(Snapshot snapshot) {
    List<Entry> entries =
        snapshot.scan(new Scan(range, reverse, maxEntries, Integer.MAX_VALUE)).entries();
    List<byte @Nullable []> values =
        snapshot.getAll(
            Stream.concat(entries.stream().map(this::targetOf), Stream.of(witness)).toList());
    Result result = new Result();
    for (int i = 0; i < entries.size(); i++) {
      result.add(entries.get(i), values.get(i));
    }
    result.witnessed(values.get(entries.size()));
    return result;
  }
}
