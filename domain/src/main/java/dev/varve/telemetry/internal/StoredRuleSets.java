package dev.varve.telemetry.internal;

import dev.varve.commit.internal.CommitContext;
import dev.varve.commit.internal.MultiCommitOperation;
import dev.varve.commit.internal.TenantHandle;
import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.Utf8;
import dev.varve.error.ErrorCode;
import dev.varve.error.internal.CallerOption;
import dev.varve.error.internal.OptionRefusal;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.error.spi.VarveLimits;
import dev.varve.ledger.EventType;
import dev.varve.paging.Page;
import dev.varve.paging.internal.CursorCodec;
import dev.varve.paging.spi.PageSize;
import dev.varve.storage.internal.KeySpan;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.TelemetryKeys;
import dev.varve.storage.internal.TenantView;
import dev.varve.storage.internal.TypedKey;
import dev.varve.storage.internal.WritableTenantView;
import dev.varve.telemetry.RuleSetInfo;
import dev.varve.telemetry.RuleSets;
import dev.varve.telemetry.TrustedKey;
import dev.varve.telemetry.internal.buffer.RuleSetTexts;
import dev.varve.telemetry.internal.buffer.RuleVersionCodec;
import dev.varve.telemetry.spi.RuleFile;
import dev.varve.telemetry.spi.SignerKey;
import dev.varve.telemetry.spi.TelemetryResults;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Implements {@link RuleSets} on a store: one tenant's telemetry rule sets and trusted signing
 * keys.
 */
public final class StoredRuleSets implements RuleSets {
  private static final int MAX_TRUSTED_KEYS = 256;

  private final TenantHandle tenant;
  private final RuleSetTexts texts;

  public StoredRuleSets(TenantHandle tenant, RuleSetTexts texts) {
    this.tenant = tenant;
    this.texts = texts;
  }

  @Override
  public RuleSetInfo load(String json, boolean allowUnsigned) {
    RuleFile file = RuleFile.parse(json);
    SignerKey signer = file.signer();
    if (signer == null && !allowUnsigned) {
      throw OptionRefusal.UNSIGNED_RULES.of(Errors.quote(file.version()), "it is not signed");
    }
    RuleSetInfo loaded = tenant.commit(commit -> activate(commit, file, signer));
    // If this step fails, a later ingest rebuilds the remaining totals.
    MultiCommitOperation.followUp(
        () -> new TotalsRebuilder(tenant, texts).run(file.rules().subjectsNeedingHistory()));
    return loaded;
  }

  private static RuleSetInfo activate(
      CommitContext commit, RuleFile file, @Nullable SignerKey signer) {
    WritableTenantView keys = commit.keys();
    if (signer != null && keys.get(TelemetryKeys.ruleKey(signer.hash())) == null) {
      throw Errors.cannot(
          ErrorCode.PERMISSION_DENIED,
          loading(file),
          "tenant " + commit.tenant() + " does not trust the key that signed it, " + signer.id(),
          "Get the public key from its owner, and pass it to `varve rules trust`");
    }
    RuleSetInfo next =
        new TelemetryResults.RuleSetInfoValue(
            file.version(),
            file.hash().toString(),
            file.rules().ruleCount(),
            signer == null ? null : signer.id(),
            commit.now(),
            true);
    TypedKey typedKey = TelemetryKeys.ruleVersion(file.version());
    Bytes stored = keys.get(typedKey);
    if (stored != null) {
      RuleSetInfo before = described(keys, stored);
      if (!before.hash().equals(next.hash())) {
        throw Errors.cannot(
            ErrorCode.ALREADY_EXISTS,
            loading(file),
            "this version was loaded before with other content",
            "Give it a new metadata.version");
      } else if (before.active() && Objects.equals(before.signedBy(), next.signedBy())) {
        return before;
      }
    }
    RuleSetTexts.keep(keys, file);
    keys.put(typedKey, RuleVersionCodec.encode(next));
    keys.put(TelemetryKeys.ACTIVE_RULES, RuleVersionCodec.encode(next));
    Map<String, @Nullable Object> payload = new HashMap<>();
    payload.put("version", next.version());
    payload.put("hash", next.hash());
    payload.put("rules", next.ruleCount());
    payload.put("signed_by", next.signedBy());
    payload.put("unsigned", signer == null);
    commit.record(EventType.RULE_SET_LOADED, payload);
    return next;
  }

  private static String loading(RuleFile file) {
    return "load rule set " + Errors.quote(file.version());
  }

  private static RuleSetInfo described(TenantView view, Bytes stored) {
    return RuleVersionCodec.decode(stored, stored.equals(view.get(TelemetryKeys.ACTIVE_RULES)));
  }

  @Override
  public Page<RuleSetInfo> page(@Nullable String cursor) {
    CursorCodec cursors = new CursorCodec("rule sets", tenant.name());
    KeySpan rest = Keyspace.Family.RULE_VERSION.all().after(cursors.decodeKey(cursor));
    return tenant.read(
        view -> {
          view.requireTenant();
          Bytes active = view.get(TelemetryKeys.ACTIVE_RULES);
          ScanPage scanPage = view.scan(rest, false, PageSize.MAX, PageSize.BYTES);
          return Page.of(
              scanPage.items().stream()
                  .<RuleSetInfo>map(
                      item -> RuleVersionCodec.decode(item.value(), item.value().equals(active)))
                  .toList(),
              scanPage.more() ? cursors.encodeKey(scanPage.lastKey()) : null);
        });
  }

  @Override
  public Optional<RuleSetInfo> active() {
    return tenant.read(
        view -> {
          view.requireTenant();
          return Optional.ofNullable(view.get(TelemetryKeys.ACTIVE_RULES))
              .map(stored -> RuleVersionCodec.decode(stored, true));
        });
  }

  @Override
  public String content(String versionOrHash) {
    return tenant.read(
        view -> {
          view.requireTenant();
          boolean fits = Utf8.length(versionOrHash) <= VarveLimits.KEY_BYTES;
          Bytes stored = fits ? view.get(TelemetryKeys.ruleVersion(versionOrHash)) : null;
          if (stored != null) {
            return RuleSetTexts.find(view, RuleVersionCodec.decode(stored, false).hash())
                .orElseThrow(() -> RuleSetTexts.damaged(versionOrHash));
          }
          return RuleSetTexts.find(view, versionOrHash)
              .orElseThrow(
                  () ->
                      Errors.notFound(
                          "read rule set " + Errors.quote(versionOrHash),
                          "none has this version or hash",
                          "See `varve rules list`"));
        });
  }

  @Override
  public TrustedKey trust(String publicKeyPem) {
    SignerKey key = key("trust the key", publicKeyPem);
    return tenant.commit(
        commit -> {
          List<TrustedKey> trusted = trustedKeys(commit.keys());
          if (!trusted.contains(key)) {
            if (trusted.size() >= MAX_TRUSTED_KEYS) {
              throw Errors.tooLarge(
                  "trust the key",
                  "the tenant is at the limit of " + MAX_TRUSTED_KEYS + " keys",
                  "Distrust one first");
            }
            commit.keys().put(TelemetryKeys.ruleKey(key.hash()), key.der().array());
            commit.record(
                EventType.RULE_KEY_TRUSTED,
                Map.of("key_id", key.id(), "public_key_pem", key.pem()));
          }
          return key;
        });
  }

  @Override
  public TrustedKey distrust(String publicKeyPem) {
    SignerKey key = key("distrust the key", publicKeyPem);
    return tenant.commit(
        commit -> {
          TypedKey typedKey = TelemetryKeys.ruleKey(key.hash());
          if (commit.keys().get(typedKey) == null) {
            throw Errors.notFound(
                "distrust key " + key.id(),
                "it is not trusted",
                "See `varve rules list " + CallerOption.KEYS.flag() + "`");
          }
          commit.keys().delete(typedKey);
          commit.record(EventType.RULE_KEY_DISTRUSTED, Map.of("key_id", key.id()));
          return key;
        });
  }

  private static SignerKey key(String what, String pem) {
    try {
      return SignerKey.parse(pem);
    } catch (InvalidValueException invalidValue) {
      throw invalidValue.during(what);
    }
  }

  @Override
  public List<TrustedKey> trustedKeys() {
    return tenant.read(StoredRuleSets::trustedKeys);
  }

  private static List<TrustedKey> trustedKeys(TenantView view) {
    view.requireTenant();
    return view
        .scan(Keyspace.Family.RULE_KEY.all(), false, MAX_TRUSTED_KEYS, PageSize.BYTES)
        .items()
        .stream()
        .<TrustedKey>map(item -> new SignerKey(item.value()))
        .toList();
  }
}
