package dev.varve.storage.internal;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.paging.spi.PageSize;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One version of a row of a {@code versions} table. It is stored under the row's key, for the row's
 * history, with a pointer under its ledger entry, for the change feed and for expiry. The two keys
 * are always written and deleted together.
 *
 * @param position its place among the versions that its entry lists
 * @param replaces whether the row existed before
 * @param row the row as it was stored; for a deletion, a row with only the key's columns
 */
public record StoredVersion(
    TypedKey key,
    long seq,
    int position,
    Instant at,
    boolean replaces,
    boolean deletes,
    Bytes row) {
  private static final int BATCH_VERSIONS = 500;

  /** Each first piece of a value has up to 100 KB, so a fetch of this many fits a small heap. */
  public static final int FETCHED_AT_ONCE = 128;

  public static StoredVersion decode(TypedKey key, Bytes stored) {
    ByteReader in = ByteReader.checksummed(stored.array(), "a version of a row");
    return new StoredVersion(
        key, in.count(), in.smallCount(), in.time(), in.flag(), in.flag(), Bytes.wrap(in.rest()));
  }

  public static StoredVersion decode(ScanPage.Item item) {
    return decode(item.typedKey(), item.value());
  }

  /**
   * The versions that the first of these pointers lead to: at least one, and up to about a page's
   * bytes. A pointer that is null or leads nowhere gives null.
   */
  public static List<@Nullable StoredVersion> follow(
      TenantView view, List<@Nullable Bytes> pointers) {
    List<@Nullable Bytes> some = pointers.subList(0, Math.min(pointers.size(), FETCHED_AT_ONCE));
    List<TypedKey> keys =
        some.stream().flatMap(Stream::ofNullable).map(AuditKeys::pointedTo).toList();
    IntFunction<@Nullable Bytes> values = view.getEach(keys);
    List<@Nullable StoredVersion> found = new ArrayList<>();
    long bytes = 0;
    for (int next = 0; found.size() < some.size() && bytes < PageSize.BYTES; ) {
      Bytes stored = some.get(found.size()) == null ? null : values.apply(next++);
      found.add(stored == null ? null : decode(keys.get(next - 1), stored));
      bytes += stored == null ? 0 : stored.length();
    }
    return found;
  }

  /** As many of the span's first versions as one commit can delete. */
  public static ScanPage batch(TenantView view, KeySpan span) {
    return view.scan(span, false, BATCH_VERSIONS, PageSize.BYTES);
  }

  /** Deletes a batch of the span's versions, and tells whether there were any. */
  public static boolean deleteSome(WritableTenantView keys, KeySpan span) {
    List<StoredVersion> some =
        batch(keys, span).items().stream().map(StoredVersion::decode).toList();
    deleteAll(keys, some);
    return !some.isEmpty();
  }

  public static void deleteAll(WritableTenantView keys, List<StoredVersion> versions) {
    List<TypedKey> both =
        versions.stream().flatMap(version -> Stream.of(version.key, version.pointer())).toList();
    keys.getAll(both);
    both.forEach(keys::delete);
  }

  public int tableId() {
    return ByteReader.of(key.key().from(1).array(), "the key of a version").smallCount();
  }

  public TypedKey pointer() {
    return AuditKeys.versionPointer(seq, position);
  }

  public void write(WritableTenantView keys) {
    ByteWriter out = new ByteWriter().count(seq).count(position).time(at);
    keys.putNew(key, out.flag(replaces).flag(deletes).raw(row.array()).toChecksummedBytes());
    keys.putNew(pointer(), key.key().array());
  }
}
