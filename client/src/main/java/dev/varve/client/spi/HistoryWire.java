package dev.varve.client.spi;

import com.google.protobuf.ByteString;
import dev.varve.catalog.HistoryEntry;
import dev.varve.catalog.HistoryQuery;
import dev.varve.catalog.PastStep;
import dev.varve.catalog.Prune;
import dev.varve.catalog.spi.CatalogResults;
import dev.varve.client.v1.CatalogProto;
import dev.varve.client.v1.CatalogProto.*;
import dev.varve.schema.Fingerprint;
import dev.varve.schema.TableSchema;
import java.util.List;
import java.util.Optional;

/** Converts the requests and entries of a table's schema history to and from protobuf. */
public final class HistoryWire {
  private HistoryWire() {}

  public static GetFingerprintHistoryRequest write(String table, HistoryQuery query) {
    GetFingerprintHistoryRequest.Builder out =
        GetFingerprintHistoryRequest.newBuilder()
            .setTable(table)
            .setSinceGeneration(query.sinceGeneration())
            .setSinceFingerprint(WireConversions.orEmpty(query.sinceFingerprint()))
            .setLimit(query.pageSize())
            .setDescending(query.isDescending())
            .setWithSnapshot(query.wantsSnapshot())
            .setCursor(WireConversions.orEmpty(query.cursor()));
    WireConversions.set(query.sinceAge(), age -> out.setSinceAge(WireConversions.write(age)));
    return out.build();
  }

  public static HistoryQuery read(GetFingerprintHistoryRequest in) {
    HistoryQuery query =
        HistoryQuery.all()
            .since(in.getSinceGeneration())
            .pageSize(in.getLimit())
            .descending(in.getDescending())
            .withSnapshot(in.getWithSnapshot())
            .after(WireConversions.orNull(in.getCursor()));
    query = in.hasSinceAge() ? query.since(WireConversions.read(in.getSinceAge())) : query;
    Fingerprint fingerprint = WireConversions.fingerprint(in.getSinceFingerprint());
    return fingerprint == null ? query : query.since(fingerprint);
  }

  public static CatalogProto.HistoryEntry write(HistoryEntry entry) {
    CatalogProto.HistoryEntry.Builder out =
        CatalogProto.HistoryEntry.newBuilder()
            .setGeneration(entry.generation())
            .setFingerprint(entry.fingerprint().toString())
            .setHash(entry.hash())
            .setMigratedAt(WireConversions.write(entry.migratedAt()))
            .setMigratedBy(entry.migratedBy())
            .addAllWarnings(entry.warnings());
    WireConversions.set(entry.authoredAt(), time -> out.setAuthoredAt(WireConversions.write(time)));
    WireConversions.set(entry.authoredBy(), out::setAuthoredBy);
    WireConversions.set(entry.note(), out::setNote);
    entry.rollbackOf().ifPresent(out::setRollbackOf);
    entry.schema().ifPresent(schema -> out.setSnapshot(ByteString.copyFrom(schema.snapshot())));
    return out.build();
  }

  public static HistoryEntry read(CatalogProto.HistoryEntry in) {
    return new CatalogResults.HistoryEntryValue(
        in.getGeneration(),
        Fingerprint.parse(in.getFingerprint()),
        in.getHash(),
        WireConversions.read(in.getMigratedAt()),
        in.getMigratedBy(),
        in.hasAuthoredAt() ? WireConversions.read(in.getAuthoredAt()) : null,
        in.hasAuthoredBy() ? in.getAuthoredBy() : null,
        in.hasNote() ? in.getNote() : null,
        WireConversions.optional(in.hasRollbackOf(), in.getRollbackOf()),
        Optional.ofNullable(WireConversions.orNull(in.getSnapshot().toStringUtf8()))
            .map(TableSchema::parse),
        List.copyOf(in.getWarningsList()));
  }

  public static PruneHistoryRequest write(String table, Prune which) {
    PruneHistoryRequest.Builder out = PruneHistoryRequest.newBuilder().setTable(table);
    if (which.entriesToKeep() > 0) {
      out.setKeepLast(which.entriesToKeep());
    } else if (which.firstGenerationToKeep() > 0) {
      out.setBeforeGeneration(which.firstGenerationToKeep());
    }
    WireConversions.set(which.time(), time -> out.setBeforeTime(WireConversions.write(time)));
    WireConversions.set(which.age(), age -> out.setOlderThan(WireConversions.write(age)));
    return out.build();
  }

  public static Prune read(PruneHistoryRequest in) {
    return switch (in.getWhichCase()) {
      case KEEP_LAST -> Prune.keepLast(in.getKeepLast());
      case BEFORE_GENERATION -> Prune.beforeGeneration(in.getBeforeGeneration());
      case BEFORE_TIME -> Prune.olderThan(WireConversions.read(in.getBeforeTime()));
      case OLDER_THAN -> Prune.olderThan(WireConversions.read(in.getOlderThan()));
      case WHICH_NOT_SET ->
          throw WireConversions.unset(
              "it", "keep_last, before_generation, before_time and older_than");
    };
  }

  public static ImportPastRequest.Step write(PastStep step) {
    ImportPastRequest.Step.Builder out =
        ImportPastRequest.Step.newBuilder().addAllPolicies(step.policies());
    WireConversions.set(step.migration(), out::setMigration);
    WireConversions.set(step.authoredAt(), time -> out.setAuthoredAt(WireConversions.write(time)));
    WireConversions.set(step.authoredBy(), out::setAuthoredBy);
    WireConversions.set(step.schema(), schema -> out.setSchemaJson(schema.toJson()));
    return out.build();
  }

  public static PastStep read(ImportPastRequest.Step in) {
    if (!in.hasSchemaJson()) {
      if (!in.hasMigration()) {
        throw WireConversions.unset("a step", "migration and schema_json");
      }
      return PastStep.dropped(in.getMigration());
    }
    TableSchema schema = TableSchema.parse(in.getSchemaJson());
    PastStep step =
        in.hasMigration()
            ? PastStep.migrated(in.getMigration(), schema)
                .authored(
                    in.hasAuthoredAt() ? WireConversions.read(in.getAuthoredAt()) : null,
                    in.hasAuthoredBy() ? in.getAuthoredBy() : null)
            : PastStep.found(schema);
    return step.withPolicies(in.getPoliciesList());
  }
}
