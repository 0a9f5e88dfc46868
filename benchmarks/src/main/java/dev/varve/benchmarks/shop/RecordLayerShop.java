package dev.varve.benchmarks.shop;

import static com.apple.foundationdb.record.metadata.Key.Expressions.concat;
import static com.apple.foundationdb.record.metadata.Key.Expressions.field;
import static com.apple.foundationdb.record.metadata.Key.Expressions.recordType;

import com.apple.foundationdb.record.ExecuteProperties;
import com.apple.foundationdb.record.RecordMetaData;
import com.apple.foundationdb.record.RecordMetaDataBuilder;
import com.apple.foundationdb.record.ScanProperties;
import com.apple.foundationdb.record.TupleRange;
import com.apple.foundationdb.record.provider.foundationdb.APIVersion;
import com.apple.foundationdb.record.provider.foundationdb.FDBDatabase;
import com.apple.foundationdb.record.provider.foundationdb.FDBDatabaseFactory;
import com.apple.foundationdb.record.provider.foundationdb.FDBRecordContext;
import com.apple.foundationdb.record.provider.foundationdb.FDBRecordStore;
import com.apple.foundationdb.record.provider.foundationdb.FDBStoredRecord;
import com.apple.foundationdb.record.provider.foundationdb.storestate.MetaDataVersionStampStoreStateCacheFactory;
import com.apple.foundationdb.subspace.Subspace;
import com.apple.foundationdb.tuple.Tuple;
import com.google.protobuf.Message;
import dev.varve.benchmarks.lab.ParallelSetup;
import dev.varve.benchmarks.lab.ResultChecks;
import dev.varve.benchmarks.shop.proto.ShopProto;
import dev.varve.benchmarks.shop.proto.ShopProto.ChainHead;
import dev.varve.benchmarks.shop.proto.ShopProto.StoredAudit;
import dev.varve.benchmarks.shop.proto.ShopProto.StoredOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The benchmark application's storage on FoundationDB's Record Layer: a record store for each
 * tenant, with its state cached.
 */
public final class RecordLayerShop implements ShopStorage {
  private static final int SCANNED_AT_ONCE = 500;

  private final RecordMetaData metadata;
  private final FDBDatabase database;
  private final String prefix;
  private final Map<String, Object> turns = new ConcurrentHashMap<>();

  public RecordLayerShop(String clusterFile, String prefix, List<String> tenants) throws Exception {
    this.prefix = prefix;
    RecordMetaDataBuilder types = RecordMetaData.newBuilder().setRecords(ShopProto.getDescriptor());
    types.getRecordType("StoredOrder").setPrimaryKey(concat(recordType(), field("id")));
    types.getRecordType("StoredAudit").setPrimaryKey(concat(recordType(), field("seq")));
    types.getRecordType("ChainHead").setPrimaryKey(recordType());
    types.addIndex("StoredOrder", "by_customer", "customer");
    metadata = types.build();

    database = FDBDatabaseFactory.instance().getDatabase(clusterFile);
    database.setStoreStateCache(
        MetaDataVersionStampStoreStateCacheFactory.newInstance()
            .setMaxSize(tenants.size())
            .getCache(database));
    ParallelSetup.each(
        tenants.size(),
        i ->
            database.run(
                context ->
                    store(context, tenants.get(i)).createOrOpen().setStateCacheability(true)));
  }

  /** A process has one API version, and Record Layer insists on choosing it, so call this first. */
  public static void startClient(String clusterFile) {
    FDBDatabaseFactory.instance().setAPIVersion(APIVersion.API_VERSION_7_1);
    FDBDatabaseFactory.instance().setMaxAttempts(100);
    FDBDatabaseFactory.instance().getDatabase(clusterFile).database();
  }

  private FDBRecordStore.Builder store(FDBRecordContext context, String tenant) {
    return FDBRecordStore.newBuilder()
        .setMetaDataProvider(metadata)
        .setContext(context)
        .setSubspace(new Subspace(Tuple.from(prefix, tenant)));
  }

  private Tuple typeKey(String type) {
    return metadata.getRecordType(type).getRecordTypeKeyTuple();
  }

  @Override
  public void put(String tenant, ShopOrder order) {
    StoredOrder stored =
        StoredOrder.newBuilder()
            .setId(order.id())
            .setCustomer(order.customer())
            .setStatus(order.status())
            .setAmount(order.amount())
            .setPlacedAt(order.placedAt().toEpochMilli())
            .setNote(order.note())
            .build();
    String payload = PeerAuditRow.payloadOf(order);
    // A tenant's writers would all conflict on its head. Taking turns here spares them the retries.
    synchronized (turns.computeIfAbsent(tenant, name -> new Object())) {
      database.run(
          context -> {
            FDBRecordStore store = store(context, tenant).open();
            CompletableFuture<?> saved = store.saveRecordAsync(stored);
            FDBStoredRecord<Message> found = store.loadRecord(typeKey("ChainHead"));
            ChainHead last =
                found == null ? null : ChainHead.newBuilder().mergeFrom(found.getRecord()).build();
            PeerAuditRow row =
                (last == null
                        ? PeerAuditRow.AuditHead.EMPTY
                        : new PeerAuditRow.AuditHead(last.getSeq(), last.getHash()))
                    .next(tenant, payload);
            return CompletableFuture.allOf(
                    saved,
                    store.saveRecordAsync(message(row)),
                    store.saveRecordAsync(
                        ChainHead.newBuilder()
                            .setSeq(row.seq())
                            .setHash(row.head().hash())
                            .build()))
                .join();
          });
    }
  }

  private static StoredAudit message(PeerAuditRow row) {
    return StoredAudit.newBuilder()
        .setSeq(row.seq())
        .setAuditId(row.id())
        .setEventAt(row.at())
        .setPayloadJson(row.payload())
        .setPrevAuditHash(row.previous())
        .setTenantId(row.tenant())
        .setActorDid(PeerAuditRow.ACTOR)
        .setEventType(PeerAuditRow.TYPE)
        .build();
  }

  @Override
  public long checkedOrders(String tenant) {
    PeerAuditRow.AuditHead head = PeerAuditRow.AuditHead.EMPTY;
    for (Message each : all(tenant, "StoredAudit")) {
      StoredAudit row = StoredAudit.newBuilder().mergeFrom(each).build();
      head =
          head.followedBy(
              new PeerAuditRow(
                  tenant,
                  row.getSeq(),
                  row.getAuditId(),
                  row.getEventAt(),
                  row.getPayloadJson(),
                  row.getPrevAuditHash()));
    }
    long orders = all(tenant, "StoredOrder").size();
    ResultChecks.equal(orders, head.seq(), "audit records");
    return orders;
  }

  private List<Message> all(String tenant, String type) {
    List<Message> all = new ArrayList<>();
    ScanProperties limited =
        new ScanProperties(
            ExecuteProperties.newBuilder().setReturnedRowLimit(SCANNED_AT_ONCE).build());
    byte[] from = null;
    do {
      try (FDBRecordContext context = database.openContext()) {
        from =
            store(context, tenant)
                .open()
                .scanRecords(TupleRange.allOf(typeKey(type)), from, limited)
                .forEachResult(found -> all.add(Objects.requireNonNull(found.get()).getRecord()))
                .join()
                .getContinuation()
                .toBytes();
      }
    } while (from != null);
    return all;
  }

  @Override
  public void close() {
    database.close();
  }
}
