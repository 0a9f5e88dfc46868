package dev.varve.catalog;

import dev.varve.error.VarveException;
import dev.varve.paging.Page;
import dev.varve.schema.Fingerprint;
import dev.varve.schema.TableSchema;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Inspects or changes one table across all of a store's tenants. Tenants come in order of name. */
public interface Fleet {
  /** The state of the table in one tenant. */
  interface Member {
    String tenant();

    /** Empty if the tenant has no such table. */
    Optional<TableInfo> table();

    /** When the table got its current schema; empty if there is no such table. */
    Optional<Instant> migratedAt();
  }

  /**
   * What declaring a schema did in one tenant. Exactly one of its result and its failure is given.
   */
  interface Outcome {
    String tenant();

    Optional<EnsureResult> result();

    Optional<VarveException> failure();
  }

  /** The tenants that share a fingerprint. */
  interface Cohort {
    /** Empty for the tenants that have no such table. */
    Optional<Fingerprint> fingerprint();

    /** The highest version that any of them declared. */
    OptionalLong version();

    long tenants();

    /** How many of them are still being backfilled. */
    long backfilling();
  }

  /** One page of the tenants, from the start if {@code cursor} is null. */
  Page<Member> page(String table, @Nullable String cursor);

  /** Every tenant, fetched as the stream is read. */
  default Stream<Member> members(String table) {
    return Page.stream(page(table, null), cursor -> page(table, cursor));
  }

  /**
   * Counts the tenants by fingerprint. The newest schema comes first: the one with the highest
   * version, and among equals the one that arrived last. Tenants without the table come last.
   */
  default List<Cohort> census(String table) {
    return FingerprintCensus.of(members(table));
  }

  /**
   * The tenants that do not have the table at this fingerprint, or are still being backfilled for
   * it.
   */
  default Stream<Member> stragglers(String table, Fingerprint target) {
    return members(table)
        .filter(
            member ->
                member
                    .table()
                    .filter(
                        info ->
                            info.fingerprint().equals(target) && info.backfilledRows().isEmpty())
                    .isEmpty());
  }

  /** {@link #ensure} for one page of the tenants, from the start if {@code cursor} is null. */
  Page<Outcome> ensurePage(TableSchema schema, EnsureOptions options, @Nullable String cursor);

  /**
   * Declares the schema in every tenant, as the stream is read. A tenant that refuses it does not
   * stop the others; a store that fails does. Calling it again resumes: a tenant that has the
   * schema costs a read.
   */
  default Stream<Outcome> ensure(TableSchema schema, EnsureOptions options) {
    return Page.stream(
        ensurePage(schema, options, null), cursor -> ensurePage(schema, options, cursor));
  }
}
