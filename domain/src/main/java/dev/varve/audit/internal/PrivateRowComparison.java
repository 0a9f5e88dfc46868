package dev.varve.audit.internal;

import dev.varve.catalog.internal.TableStateReader;
import dev.varve.ledger.internal.IntegrityCheck;
import dev.varve.ledger.internal.LedgerComparison;
import dev.varve.ledger.internal.LedgerWindow;
import dev.varve.ledger.internal.RecordedChange;
import dev.varve.records.internal.ComparedTables;
import dev.varve.records.internal.KeyDigestSet;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Holds the rows and the versions of {@code private} and {@code versions} tables to the ledger.
 *
 * <p>The ledger names no keys here. But each write names the digest that it replaces, so the
 * digests that nothing replaced are exactly the rows that must exist. They are kept in memory, and
 * when they would pass their limit, a {@link PrivateRowPass} leaves half of them to another pass.
 */
public final class PrivateRowComparison implements LedgerComparison {
  private final LedgerWindow window;
  private final TableStateReader reader;
  private final ComparedTables generations;
  private final long secret;
  private final int digestsPerPass;

  /** {@code secret} is a random number, which stops a forger from aiming at a shortened digest. */
  public PrivateRowComparison(LedgerWindow window, TableStateReader reader, long secret) {
    this(window, reader, secret, KeyDigestSet.capacity());
  }

  PrivateRowComparison(
      LedgerWindow window, TableStateReader reader, long secret, int digestsPerPass) {
    this.window = window;
    this.reader = reader;
    this.secret = secret;
    this.digestsPerPass = digestsPerPass;
    generations = new ComparedTables(window, reader);
  }

  @Override
  public void take(RecordedChange change) {
    generations.take(change);
  }

  @Override
  public void compare(IntegrityCheck.CheckReporter report) {
    CheckedPrivateTables tables = new CheckedPrivateTables(window, reader, generations);
    VersionComparison versions = new VersionComparison(window, tables, report);
    boolean readAll = true;
    Deque<DigestBalance> left = new ArrayDeque<>();
    if (!tables.all().isEmpty()) {
      left.add(new DigestBalance(secret, digestsPerPass, left::add));
    }
    while (!left.isEmpty()) {
      readAll &= new PrivateRowPass(window, tables, left.remove(), versions, report).run();
    }
    versions.findUnrecorded(readAll);
  }
}
