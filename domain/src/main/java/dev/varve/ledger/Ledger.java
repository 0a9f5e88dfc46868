package dev.varve.ledger;

import dev.varve.encoding.internal.JsonWriter;
import dev.varve.ledger.spi.LedgerEntryJson;
import dev.varve.paging.Page;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One tenant's ledger: a hash chain, and an RFC 9162 Merkle tree whose leaves are its entries. */
public interface Ledger {
  /** The number of entries ever appended, which is also the newest one's {@code seq}. */
  long size();

  /** The last entry that has expired, or 0. No call returns it, or one before it. */
  long expiredThrough();

  /**
   * One page of the entries from {@code from} to {@code to}, both included.
   *
   * @param pageSize 0 for 64; never more than 1,024 are returned
   * @param cursor null for the first page
   */
  Page<LedgerEntry> page(long from, long to, int pageSize, @Nullable String cursor);

  /** One page of the entries that match a query. It may be short, or empty, while more follow. */
  Page<LedgerEntry> page(LedgerQuery query);

  /** The entries that match a query, fetched as the stream is read. */
  default Stream<LedgerEntry> entries(LedgerQuery query) {
    return Page.stream(page(query), cursor -> page(query.after(cursor)));
  }

  /** The entries from {@code from} to {@code to}, both included, fetched as the stream is read. */
  default Stream<LedgerEntry> entries(long from, long to) {
    return entries(LedgerQuery.all().between(from, to).pageSize(Integer.MAX_VALUE));
  }

  /** Every entry, fetched as the stream is read. */
  default Stream<LedgerEntry> entries() {
    return entries(1, Long.MAX_VALUE);
  }

  /** Those entries as JSON lines, which {@link Auditor#verifyExport} checks with no store. */
  default Stream<String> export(long from, long to) {
    return LedgerEntryJson.export(this, from, to).map(JsonWriter::exact);
  }

  /**
   * Verifies the whole hash chain and Merkle tree. Damage is reported in the result, not thrown.
   */
  Verification verify();

  /**
   * Also checks that the ledger grew from the one that this checkpoint describes, which catches
   * even a ledger that was rewritten whole. {@link Auditor#verifyLedger} checks the signature too.
   */
  Verification verify(Checkpoint checkpoint);

  /**
   * Signs the ledger's current size and root with the store's newest key.
   *
   * @throws dev.varve.error.VarveException {@code unavailable} if this process lacks the private
   *     key
   */
  Checkpoint checkpoint();

  /**
   * The public keys that sign this store's checkpoints, newest first. The first key is created on
   * first use.
   */
  List<LedgerKey> keys();

  /**
   * Proves that an entry is in the ledger.
   *
   * @param treeSize the size of the checkpoint to lead to; 0 for the current size
   * @throws dev.varve.error.VarveException {@code not_found} if it has expired or is yet to come
   */
  Proof proveInclusion(long seq, long treeSize);

  /**
   * Proves that the ledger only grew since it had a size, also if those entries have expired.
   *
   * @param treeSize the size of the checkpoint to lead to; 0 for the current size
   */
  Proof proveConsistency(long sinceSize, long treeSize);

  /**
   * The hashes, in base64, of the perfect subtrees that make up the tree of this size, from the
   * left. They stand for the entries before an export's first.
   */
  List<String> peaks(long treeSize);

  /**
   * Removes the entries that are older than the tenant's {@code retention_class} keeps, if it has
   * one, and records that it did. A service does so daily.
   *
   * @return how many it removed
   * @throws dev.varve.error.VarveException {@code corrupt}, rather than remove an entry that was
   *     edited
   */
  long expire();
}
