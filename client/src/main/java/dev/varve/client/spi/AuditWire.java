package dev.varve.client.spi;

import dev.varve.audit.ChangePage;
import dev.varve.audit.ChangeType;
import dev.varve.audit.Erasure;
import dev.varve.audit.RowChange;
import dev.varve.audit.RowVersion;
import dev.varve.audit.spi.AuditResults;
import dev.varve.client.v1.AuditProto.EraseRowResponse;
import dev.varve.client.v1.AuditProto.GetRowHistoryResponse;
import dev.varve.client.v1.AuditProto.ReadChangesResponse;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Converts row versions, erasures and pages of the change feed to and from protobuf. */
public final class AuditWire {
  private AuditWire() {}

  public static GetRowHistoryResponse.Version write(RowVersion version) {
    GetRowHistoryResponse.Version.Builder out =
        GetRowHistoryResponse.Version.newBuilder()
            .setSeq(version.seq())
            .setAt(WireConversions.write(version.at()))
            .setActor(version.actor())
            .setOnBehalfOf(WireConversions.orEmpty(version.onBehalfOf()))
            .setType(WireConversions.name(version.type()))
            .setGeneration(version.generation())
            .setBefore(ValueWire.writeRow(version.before()));
    version.row().map(ValueWire::writeRow).ifPresent(out::setRow);
    return out.build();
  }

  public static RowVersion read(GetRowHistoryResponse.Version in) {
    return new AuditResults.RowVersionValue(
        in.getSeq(),
        WireConversions.read(in.getAt()),
        in.getActor(),
        WireConversions.orNull(in.getOnBehalfOf()),
        WireConversions.named(ChangeType.class, in.getType()),
        in.getGeneration(),
        in.hasRow() ? Optional.of(ValueWire.readRow(in.getRow())) : Optional.empty(),
        ValueWire.readRow(in.getBefore()));
  }

  public static EraseRowResponse write(Erasure erasure) {
    EraseRowResponse.Builder out =
        EraseRowResponse.newBuilder()
            .setRowExisted(erasure.rowExisted())
            .setVersions(erasure.versions())
            .setParkedEvents(erasure.parkedEvents())
            .setIdempotentResults(erasure.idempotentResults())
            .addAllWarnings(erasure.warnings());
    erasure.seq().ifPresent(out::setSeq);
    return out.build();
  }

  public static Erasure read(EraseRowResponse in) {
    return new AuditResults.ErasureValue(
        WireConversions.optional(in.hasSeq(), in.getSeq()),
        in.getRowExisted(),
        in.getVersions(),
        in.getParkedEvents(),
        in.getIdempotentResults(),
        List.copyOf(in.getWarningsList()));
  }

  /** The page's messages, each built when it is reached. */
  public static Iterator<ReadChangesResponse> write(ChangePage page) {
    ReadChangesResponse.End.Builder end =
        ReadChangesResponse.End.newBuilder()
            .setNext(page.next())
            .setMore(page.more())
            .setExpiredThrough(page.expiredThrough());
    return IntStream.rangeClosed(0, page.items().size())
        .mapToObj(
            i ->
                i < page.items().size()
                    ? ReadChangesResponse.newBuilder().setChange(write(page.items().get(i))).build()
                    : ReadChangesResponse.newBuilder().setEnd(end).build())
        .iterator();
  }

  public static ChangePage read(List<ReadChangesResponse> messages) {
    ReadChangesResponse.End end = messages.get(messages.size() - 1).getEnd();
    return new AuditResults.ChangePageValue(
        WireConversions.each(messages.subList(0, messages.size() - 1), in -> read(in.getChange())),
        end.getNext(),
        end.getMore(),
        end.getExpiredThrough());
  }

  private static ReadChangesResponse.Change write(RowChange change) {
    ReadChangesResponse.Change.Builder out =
        ReadChangesResponse.Change.newBuilder()
            .setId(change.id())
            .setSeq(change.seq())
            .setAt(WireConversions.write(change.at()))
            .setActor(change.actor())
            .setTable(change.table())
            .setType(WireConversions.name(change.type()))
            .setRow(ValueWire.writeRow(change.row()))
            .setTableHash(WireConversions.orEmpty(change.tableHash()))
            .addAllErasedSeqs(change.erasedSeqs());
    change.schemaVersion().ifPresent(out::setSchemaVersion);
    return out.build();
  }

  private static RowChange read(ReadChangesResponse.Change in) {
    return new AuditResults.RowChangeValue(
        in.getId(),
        in.getSeq(),
        WireConversions.read(in.getAt()),
        in.getActor(),
        in.getTable(),
        WireConversions.named(ChangeType.class, in.getType()),
        ValueWire.readRow(in.getRow()),
        WireConversions.orNull(in.getTableHash()),
        WireConversions.optional(in.hasSchemaVersion(), in.getSchemaVersion()),
        List.copyOf(in.getErasedSeqsList()));
  }
}
