package dev.varve.catalog;

import com.google.errorprone.annotations.CheckReturnValue;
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

  /** {@link #rollOut(TableSchema, RolloutOptions)} with the default options. */
  default Rollout rollOut(TableSchema schema) {
    return rollOut(schema, RolloutOptions.defaults());
  }

  /**
   * Declares the schema in every tenant, and returns when all have it. This is {@link
   * #startRollout} and then {@link #awaitRollout}.
   *
   * @throws VarveException {@code outcome_unknown}, since other tenants may have been changed, if a
   *     tenant failed or the rollout was paused or replaced. {@link #rollout} has the details
   */
  Rollout rollOut(TableSchema schema, RolloutOptions options);

  /**
   * Records a rollout in the store and returns. Any service on the store works on it, and several
   * share the work. It replaces the table's last rollout, unless that is the same one and is
   * running or paused.
   *
   * @throws VarveException {@code not_found} if a canary does not exist, and {@code conflict} if
   *     the rollout of a higher version has not finished
   */
  Rollout startRollout(TableSchema schema, RolloutOptions options);

  /**
   * Works on the table's rollout beside any others who do, and returns when it is no longer
   * running. Failed tenants are reported in the result, not thrown.
   */
  Rollout awaitRollout(String table);

  /** The table's last rollout, if it has had one. */
  Optional<Rollout> rollout(String table);

  /** Each table's last rollout, by table name. */
  List<Rollout> rollouts();

  /**
   * Pauses the table's rollout. Each worker first ends its batch of up to 500 tenants.
   *
   * @throws VarveException {@code not_found} if there is none, and {@code conflict} if it has
   *     finished
   */
  Rollout pauseRollout(String table);

  /**
   * Lets a paused or stopped rollout run again, and returns. It retries the tenants that failed,
   * and its limit on failures is raised by their number. Any other rollout stays as it is.
   */
  Rollout resumeRollout(String table);

  /** Stops giving the table to new tenants. The tenants that have it keep it. */
  Rollout removeFromNewTenants(String table);

  /**
   * Declares the schema in one page of the tenants, from the start if {@code cursor} is null. It is
   * the way to preview a rollout, with {@link EnsureOptions#dryRun}.
   */
  Page<Outcome> ensurePage(TableSchema schema, EnsureOptions options, @Nullable String cursor);

  /**
   * Declares the schema in every tenant, as the stream is read. A tenant that refuses it does not
   * stop the others; a store that fails does. Calling it again resumes: a tenant that has the
   * schema costs a read.
   *
   * @deprecated A caller who does not read the whole stream leaves tenants unchanged, and sees no
   *     error. Use {@link #rollOut}.
   */
  @Deprecated
  @CheckReturnValue
  default Stream<Outcome> ensure(TableSchema schema, EnsureOptions options) {
    return Page.stream(
        ensurePage(schema, options, null), cursor -> ensurePage(schema, options, cursor));
  }
}
