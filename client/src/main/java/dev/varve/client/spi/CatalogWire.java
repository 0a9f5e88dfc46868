package dev.varve.client.spi;

import dev.varve.catalog.Compatibility;
import dev.varve.catalog.Diff;
import dev.varve.catalog.EnsureOptions;
import dev.varve.catalog.EnsureResult;
import dev.varve.catalog.TableInfo;
import dev.varve.catalog.spi.CatalogResults;
import dev.varve.client.v1.CatalogProto;
import dev.varve.client.v1.CatalogProto.*;
import dev.varve.schema.SchemaChange;
import dev.varve.schema.TableSchema;
import dev.varve.schema.spi.SchemaChangeValue;
import java.util.List;

/** Converts table descriptions, schema changes and compatibility results to and from protobuf. */
public final class CatalogWire {
  private CatalogWire() {}

  public static CatalogProto.TableInfo write(TableInfo table) {
    CatalogProto.TableInfo.Builder out =
        CatalogProto.TableInfo.newBuilder()
            .setTable(table.name())
            .setGeneration(table.generation())
            .setFingerprint(table.fingerprint().toString())
            .setHash(table.schema().hash())
            .setSchemaJson(table.schema().toJson())
            .addAllPolicies(table.policies());
    table.backfilledRows().ifPresent(out::setBackfilledRows);
    return out.build();
  }

  public static TableInfo read(CatalogProto.TableInfo in) {
    return new CatalogResults.TableInfoValue(
        in.getGeneration(),
        TableSchema.parse(in.getSchemaJson()),
        WireConversions.optional(in.hasBackfilledRows(), in.getBackfilledRows()),
        List.copyOf(in.getPoliciesList()));
  }

  public static EnsureTableRequest write(TableSchema schema, EnsureOptions options) {
    EnsureTableRequest.Builder out =
        EnsureTableRequest.newBuilder()
            .setSchemaJson(schema.toJson())
            .setAllowBreaking(options.allowsBreaking())
            .setDryRun(options.isDryRun())
            .setNoWait(!options.waits());
    WireConversions.set(options.note(), out::setNote);
    return out.build();
  }

  public static EnsureOptions options(EnsureTableRequest in) {
    return EnsureOptions.defaults()
        .allowBreaking(in.getAllowBreaking())
        .dryRun(in.getDryRun())
        .waiting(!in.getNoWait())
        .note(in.hasNote() ? in.getNote() : null);
  }

  public static EnsureTableResponse write(EnsureResult result) {
    return EnsureTableResponse.newBuilder()
        .setOutcome(WireConversions.name(result.outcome()))
        .setTable(write(result.table()))
        .addAllChanges(WireConversions.each(result.changes(), CatalogWire::write))
        .addAllWarnings(result.warnings())
        .build();
  }

  public static EnsureResult read(EnsureTableResponse in) {
    return new CatalogResults.EnsureResultValue(
        WireConversions.named(EnsureResult.Outcome.class, in.getOutcome()),
        read(in.getTable()),
        WireConversions.each(in.getChangesList(), CatalogWire::read),
        List.copyOf(in.getWarningsList()));
  }

  public static CatalogProto.SchemaChange write(SchemaChange change) {
    CatalogProto.SchemaChange.Builder out =
        CatalogProto.SchemaChange.newBuilder()
            .setKind(WireConversions.name(change.kind()))
            .setSafety(WireConversions.name(change.safety()))
            .setDescription(change.description());
    WireConversions.set(change.column(), out::setColumn);
    WireConversions.set(change.index(), out::setIndex);
    return out.build();
  }

  public static SchemaChange read(CatalogProto.SchemaChange in) {
    return new SchemaChangeValue(
        WireConversions.named(SchemaChange.Kind.class, in.getKind()),
        WireConversions.named(SchemaChange.Safety.class, in.getSafety()),
        in.hasColumn() ? in.getColumn() : null,
        in.hasIndex() ? in.getIndex() : null,
        in.getDescription());
  }

  public static DiffGenerationsResponse write(Diff diff) {
    return DiffGenerationsResponse.newBuilder()
        .setFrom(diff.from())
        .setTo(diff.to())
        .addAllChanges(WireConversions.each(diff.changes(), CatalogWire::write))
        .build();
  }

  public static Diff read(DiffGenerationsResponse in) {
    return new CatalogResults.DiffValue(
        in.getFrom(), in.getTo(), WireConversions.each(in.getChangesList(), CatalogWire::read));
  }

  public static CheckFingerprintResponse write(Compatibility compatibility) {
    return CheckFingerprintResponse.newBuilder()
        .setStatus(WireConversions.name(compatibility.status()))
        .setCanRead(compatibility.canRead())
        .setCanWrite(compatibility.canWrite())
        .addAllReasons(compatibility.reasons())
        .build();
  }

  public static Compatibility read(CheckFingerprintResponse in) {
    return new CatalogResults.CompatibilityResult(
        WireConversions.named(Compatibility.Status.class, in.getStatus()),
        in.getCanRead(),
        in.getCanWrite(),
        List.copyOf(in.getReasonsList()));
  }
}
