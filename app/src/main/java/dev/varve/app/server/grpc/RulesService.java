package dev.varve.app.server.grpc;

import static dev.varve.app.server.auth.Scope.RULES_TRUST;
import static dev.varve.app.server.auth.Scope.RULES_WRITE;
import static dev.varve.app.server.auth.Scope.TELEMETRY_READ;

import dev.varve.Tenant;
import dev.varve.app.server.auth.GuardedOption;
import dev.varve.client.spi.RulesWire;
import dev.varve.client.spi.WireConversions;
import dev.varve.client.v1.RulesGrpc;
import dev.varve.client.v1.RulesProto.GetActiveRuleSetResponse;
import dev.varve.client.v1.RulesProto.GetRuleSetContentResponse;
import dev.varve.client.v1.RulesProto.ListRuleSetsRequest;
import dev.varve.client.v1.RulesProto.ListRuleSetsResponse;
import dev.varve.client.v1.RulesProto.ListTrustedKeysResponse;
import dev.varve.paging.Page;
import dev.varve.telemetry.RuleSetInfo;
import io.grpc.ServerServiceDefinition;
import io.micronaut.context.annotation.Factory;
import jakarta.inject.Singleton;

/**
 * Implements the gRPC service {@code varve.v1.Rules}: telemetry rule sets and the keys trusted to
 * sign them.
 */
@Factory
final class RulesService {

  @Singleton
  ServerServiceDefinition definition(GrpcServiceBuilder builder) {
    return builder
        .unary(
            RulesGrpc.getLoadRuleSetMethod(),
            RULES_WRITE,
            request -> GuardedOption.ALLOW_UNSIGNED.scopesIf(request.getAllowUnsigned()),
            (tenant, request) ->
                RulesWire.write(
                    tenant.rules().load(request.getRuleSet(), request.getAllowUnsigned())))
        .unary(RulesGrpc.getListRuleSetsMethod(), TELEMETRY_READ, RulesService::list)
        .unary(
            RulesGrpc.getGetActiveRuleSetMethod(),
            TELEMETRY_READ,
            (tenant, request) -> active(tenant))
        .unary(
            RulesGrpc.getGetRuleSetContentMethod(),
            TELEMETRY_READ,
            (tenant, request) ->
                GetRuleSetContentResponse.newBuilder()
                    .setContent(tenant.rules().content(request.getVersion()))
                    .build())
        .unary(
            RulesGrpc.getTrustKeyMethod(),
            RULES_TRUST,
            (tenant, key) -> RulesWire.write(tenant.rules().trust(key.getPublicKeyPem())))
        .unary(
            RulesGrpc.getDistrustKeyMethod(),
            RULES_TRUST,
            (tenant, key) -> RulesWire.write(tenant.rules().distrust(key.getPublicKeyPem())))
        .unary(
            RulesGrpc.getListTrustedKeysMethod(),
            TELEMETRY_READ,
            (tenant, request) ->
                ListTrustedKeysResponse.newBuilder()
                    .addAllItems(
                        WireConversions.each(tenant.rules().trustedKeys(), RulesWire::write))
                    .build())
        .build(RulesGrpc.getServiceDescriptor());
  }

  private static ListRuleSetsResponse list(Tenant tenant, ListRuleSetsRequest request) {
    Page<RuleSetInfo> page = tenant.rules().page(WireConversions.orNull(request.getCursor()));
    return ListRuleSetsResponse.newBuilder()
        .addAllItems(page.map(RulesWire::write).items())
        .setCursor(WireConversions.orEmpty(page.cursor()))
        .build();
  }

  private static GetActiveRuleSetResponse active(Tenant tenant) {
    GetActiveRuleSetResponse.Builder reply = GetActiveRuleSetResponse.newBuilder();
    tenant.rules().active().map(RulesWire::write).ifPresent(reply::setRuleSet);
    return reply.build();
  }
}
