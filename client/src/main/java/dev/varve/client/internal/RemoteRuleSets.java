package dev.varve.client.internal;

import dev.varve.client.spi.RulesWire;
import dev.varve.client.spi.WireConversions;
import dev.varve.client.v1.RulesGrpc;
import dev.varve.client.v1.RulesProto.GetActiveRuleSetRequest;
import dev.varve.client.v1.RulesProto.GetActiveRuleSetResponse;
import dev.varve.client.v1.RulesProto.GetRuleSetContentRequest;
import dev.varve.client.v1.RulesProto.ListRuleSetsRequest;
import dev.varve.client.v1.RulesProto.ListRuleSetsResponse;
import dev.varve.client.v1.RulesProto.ListTrustedKeysRequest;
import dev.varve.client.v1.RulesProto.LoadRuleSetRequest;
import dev.varve.client.v1.RulesProto.RuleKey;
import dev.varve.paging.Page;
import dev.varve.telemetry.RuleSetInfo;
import dev.varve.telemetry.RuleSets;
import dev.varve.telemetry.TrustedKey;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A tenant's sets of telemetry rules, over gRPC. */
record RemoteRuleSets(TenantRpcClient client) implements RuleSets {
  @Override
  public RuleSetInfo load(String json, boolean allowUnsigned) {
    LoadRuleSetRequest request =
        LoadRuleSetRequest.newBuilder().setRuleSet(json).setAllowUnsigned(allowUnsigned).build();
    return RulesWire.read(
        client.withoutDeadline().writeRepeatable(RulesGrpc.getLoadRuleSetMethod(), request));
  }

  @Override
  public Page<RuleSetInfo> page(@Nullable String cursor) {
    ListRuleSetsResponse page =
        client.read(
            RulesGrpc.getListRuleSetsMethod(),
            ListRuleSetsRequest.newBuilder().setCursor(WireConversions.orEmpty(cursor)).build());
    return WireConversions.page(page.getItemsList(), page.getCursor(), RulesWire::read);
  }

  @Override
  public Optional<RuleSetInfo> active() {
    GetActiveRuleSetResponse reply =
        client.read(
            RulesGrpc.getGetActiveRuleSetMethod(), GetActiveRuleSetRequest.getDefaultInstance());
    return reply.hasRuleSet() ? Optional.of(RulesWire.read(reply.getRuleSet())) : Optional.empty();
  }

  @Override
  public String content(String versionOrHash) {
    return client
        .read(
            RulesGrpc.getGetRuleSetContentMethod(),
            GetRuleSetContentRequest.newBuilder().setVersion(versionOrHash).build())
        .getContent();
  }

  @Override
  public TrustedKey trust(String publicKeyPem) {
    return RulesWire.read(
        client.writeRepeatable(
            RulesGrpc.getTrustKeyMethod(),
            RuleKey.newBuilder().setPublicKeyPem(publicKeyPem).build()));
  }

  @Override
  public TrustedKey distrust(String publicKeyPem) {
    return RulesWire.read(
        client.writeUnrepeatable(
            RulesGrpc.getDistrustKeyMethod(),
            RuleKey.newBuilder().setPublicKeyPem(publicKeyPem).build()));
  }

  @Override
  public List<TrustedKey> trustedKeys() {
    return WireConversions.each(
        client
            .read(RulesGrpc.getListTrustedKeysMethod(), ListTrustedKeysRequest.getDefaultInstance())
            .getItemsList(),
        RulesWire::read);
  }
}
