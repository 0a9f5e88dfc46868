package dev.varve.adapters.fdb;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.apple.foundationdb.Database;
import com.apple.foundationdb.FDB;
import com.apple.foundationdb.KeyValue;
import com.apple.foundationdb.Range;
import com.apple.foundationdb.Transaction;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.StoreUrl;
import dev.varve.testservers.FdbServer;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** A new store on the real server, which a test opens as several instances. */
final class SharedFdbStore implements AfterEachCallback {
  private final String prefix = "t" + UUID.randomUUID().toString().substring(0, 8);
  private final List<Store> instances = new ArrayList<>();
  private @Nullable StoreUrl url;

  Store open() {
    url = StoreUrl.parse(FdbServer.sharedUrl() + "?prefix=" + prefix);
    Store instance = new FdbStoreProvider().open(url);
    instances.add(instance);
    return instance;
  }

  /** The stored keys that are in neither the state nor the log, read without the adapter. */
  List<KeyValue> otherKeys() {
    return directly(tx -> tx.getRange(Range.startsWith(key(""))).asList().join()).stream()
        .filter(row -> "sl".indexOf(row.getKey()[prefix.length() + 1]) < 0)
        .toList();
  }

  /** Stores a key without the adapter. */
  void set(byte[] key, byte[] value) {
    directly(
        tx -> {
          tx.set(key, value);
          return true;
        });
  }

  /** The store's prefix, and then this text. */
  byte[] key(String rest) {
    return (prefix + '\0' + rest).getBytes(US_ASCII);
  }

  <T> T directly(Function<Transaction, T> work) {
    try (Database database =
        FDB.instance().open(StoreUrl.parse(FdbServer.sharedUrl()).location())) {
      return database.run(work);
    }
  }

  @Override
  public void afterEach(ExtensionContext context) {
    instances.forEach(Store::close);
    if (url != null) {
      new FdbStoreProvider().destroy(url);
    }
  }
}
