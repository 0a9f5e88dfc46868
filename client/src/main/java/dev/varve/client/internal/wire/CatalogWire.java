package dev.varve.client.internal.wire;

import dev.varve.catalog.Compatibility;
import dev.varve.catalog.Diff;
import dev.varve.catalog.EnsureOptions;
import dev.varve.catalog.EnsureResult;
import dev.varve.catalog.TableInfo;
import dev.varve.catalog.internal.CatalogResults;
import dev.varve.client.v1.CatalogProto;
import dev.varve.client.v1.CatalogProto.*;
import dev.varve.schema.SchemaChange;
import dev.varve.schema.TableSchema;
import dev.varve.schema.internal.Difference;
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
            .setSchemaJson(table.schema().toJson());
    table.backfilledRows().ifPresent(out::setBackfilledRows);
    return out.build();
  }

  public static TableInfo read(CatalogProto.TableInfo in) {
    return new CatalogResults.Described(
        in.getGeneration(),
        TableSchema.parse(in.getSchemaJson()),
        Wire.optional(in.hasBackfilledRows(), in.getBackfilledRows()));
  }

  public static EnsureTableRequest write(TableSchema schema, EnsureOptions options) {
    EnsureTableRequest.Builder out =
        EnsureTableRequest.newBuilder()
            .setSchemaJson(schema.toJson())
            .setAllowBreaking(options.allowsBreaking())
            .setDryRun(options.isDryRun())
            .setNoWait(!options.waits());
    Wire.set(options.note(), out::setNote);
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
        .setOutcome(Wire.name(result.outcome()))
        .setTable(write(result.table()))
        .addAllChanges(Wire.each(result.changes(), CatalogWire::write))
        .build();
  }

  public static EnsureResult read(EnsureTableResponse in) {
    return new CatalogResults.Ensured(
        Wire.named(EnsureResult.Outcome.class, in.getOutcome()),
        read(in.getTable()),
        Wire.each(in.getChangesList(), CatalogWire::read));
  }

  public static CatalogProto.SchemaChange write(SchemaChange change) {
    CatalogProto.SchemaChange.Builder out =
        CatalogProto.SchemaChange.newBuilder()
            .setKind(Wire.name(change.kind()))
            .setSafety(Wire.name(change.safety()))
            .setDescription(change.description());
    Wire.set(change.column(), out::setColumn);
    Wire.set(change.index(), out::setIndex);
    return out.build();
  }

  public static SchemaChange read(CatalogProto.SchemaChange in) {
    return new Difference(
        Wire.named(SchemaChange.Kind.class, in.getKind()),
        Wire.named(SchemaChange.Safety.class, in.getSafety()),
        in.hasColumn() ? in.getColumn() : null,
        in.hasIndex() ? in.getIndex() : null,
        in.getDescription());
  }

  public static DiffGenerationsResponse write(Diff diff) {
    return DiffGenerationsResponse.newBuilder()
        .setFrom(diff.from())
        .setTo(diff.to())
        .addAllChanges(Wire.each(diff.changes(), CatalogWire::write))
        .build();
  }

  public static Diff read(DiffGenerationsResponse in) {
    return new CatalogResults.Compared(
        in.getFrom(), in.getTo(), Wire.each(in.getChangesList(), CatalogWire::read));
  }

  public static CheckFingerprintResponse write(Compatibility standing) {
    return CheckFingerprintResponse.newBuilder()
        .setStatus(Wire.name(standing.status()))
        .setCanRead(standing.canRead())
        .setCanWrite(standing.canWrite())
        .addAllReasons(standing.reasons())
        .build();
  }

  public static Compatibility read(CheckFingerprintResponse in) {
    return new CatalogResults.Standing(
        Wire.named(Compatibility.Status.class, in.getStatus()),
        in.getCanRead(),
        in.getCanWrite(),
        List.copyOf(in.getReasonsList()));
  }
}
