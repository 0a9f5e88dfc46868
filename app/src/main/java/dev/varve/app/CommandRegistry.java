package dev.varve.app;

import dev.varve.app.cli.CommandTree;
import dev.varve.app.cli.catalog.CatalogCheckCommand;
import dev.varve.app.cli.catalog.CatalogCodegenCommand;
import dev.varve.app.cli.catalog.CatalogDiffCommand;
import dev.varve.app.cli.catalog.CatalogDropCommand;
import dev.varve.app.cli.catalog.CatalogEnsureCommand;
import dev.varve.app.cli.catalog.CatalogExportCommand;
import dev.varve.app.cli.catalog.CatalogFingerprintCommand;
import dev.varve.app.cli.catalog.CatalogFleetCommand;
import dev.varve.app.cli.catalog.CatalogHistoryCommand;
import dev.varve.app.cli.catalog.CatalogListCommand;
import dev.varve.app.cli.catalog.CatalogPruneCommand;
import dev.varve.app.cli.demo.DemoCommand;
import dev.varve.app.cli.imports.CatalogDriftCommand;
import dev.varve.app.cli.imports.CatalogImportCommand;
import dev.varve.app.cli.ledger.LedgerCheckpointCommand;
import dev.varve.app.cli.ledger.LedgerExpireCommand;
import dev.varve.app.cli.ledger.LedgerExportCommand;
import dev.varve.app.cli.ledger.LedgerKeyCommand;
import dev.varve.app.cli.ledger.LedgerListCommand;
import dev.varve.app.cli.ledger.LedgerProveCommand;
import dev.varve.app.cli.ledger.LedgerVerifyCommand;
import dev.varve.app.cli.migrations.MigrationsApplyCommand;
import dev.varve.app.cli.migrations.MigrationsCheckPrCommand;
import dev.varve.app.cli.migrations.MigrationsInitCommand;
import dev.varve.app.cli.migrations.MigrationsLintCommand;
import dev.varve.app.cli.migrations.MigrationsLockCommand;
import dev.varve.app.cli.migrations.MigrationsNewCommand;
import dev.varve.app.cli.migrations.MigrationsRulesCommand;
import dev.varve.app.cli.migrations.MigrationsStatusCommand;
import dev.varve.app.cli.migrations.MigrationsSweepCommand;
import dev.varve.app.cli.migrations.MigrationsVerifyAuditCommand;
import dev.varve.app.cli.records.RecordChangesCommand;
import dev.varve.app.cli.records.RecordCommitCommand;
import dev.varve.app.cli.records.RecordCountCommand;
import dev.varve.app.cli.records.RecordDeleteCommand;
import dev.varve.app.cli.records.RecordEraseCommand;
import dev.varve.app.cli.records.RecordGetCommand;
import dev.varve.app.cli.records.RecordHistoryCommand;
import dev.varve.app.cli.records.RecordInsertCommand;
import dev.varve.app.cli.records.RecordProveCommand;
import dev.varve.app.cli.records.RecordPutCommand;
import dev.varve.app.cli.records.RecordQueryCommand;
import dev.varve.app.cli.records.RecordUpdateCommand;
import dev.varve.app.cli.rollout.EventApplyCommand;
import dev.varve.app.cli.rollout.EventDiscardCommand;
import dev.varve.app.cli.rollout.EventExportCommand;
import dev.varve.app.cli.rollout.EventListCommand;
import dev.varve.app.cli.rollout.NodeCompareCommand;
import dev.varve.app.cli.rollout.NodeForgetCommand;
import dev.varve.app.cli.rollout.NodeJoinCommand;
import dev.varve.app.cli.rollout.NodeRemoveCommand;
import dev.varve.app.cli.rollout.NodeRepairCommand;
import dev.varve.app.cli.rollout.NodeRunCommand;
import dev.varve.app.cli.rollout.SchemaLabelCommand;
import dev.varve.app.cli.rollout.SchemaPendingCommand;
import dev.varve.app.cli.rollout.SchemaReplayCommand;
import dev.varve.app.cli.rollout.SchemaStatusCommand;
import dev.varve.app.cli.service.ServeCommand;
import dev.varve.app.cli.service.TokenIssueCommand;
import dev.varve.app.cli.store.StoreCheckCommand;
import dev.varve.app.cli.store.StoreCopyCommand;
import dev.varve.app.cli.store.StoreExportCommand;
import dev.varve.app.cli.store.StoreImportCommand;
import dev.varve.app.cli.store.StoreUnfenceCommand;
import dev.varve.app.cli.telemetry.LedgerReplayCommand;
import dev.varve.app.cli.telemetry.RulesKeygenCommand;
import dev.varve.app.cli.telemetry.RulesListCommand;
import dev.varve.app.cli.telemetry.RulesLoadCommand;
import dev.varve.app.cli.telemetry.RulesShowCommand;
import dev.varve.app.cli.telemetry.RulesSignCommand;
import dev.varve.app.cli.telemetry.RulesTrustCommand;
import dev.varve.app.cli.telemetry.TelemetryExpireCommand;
import dev.varve.app.cli.telemetry.TelemetryIngestCommand;
import dev.varve.app.cli.telemetry.TelemetryVerdictsCommand;
import dev.varve.app.cli.tenant.TenantCreateCommand;
import dev.varve.app.cli.tenant.TenantDeleteCommand;
import dev.varve.app.cli.tenant.TenantListCommand;
import dev.varve.app.cli.tenant.TenantSetCommand;
import dev.varve.app.cli.tenant.TenantShowCommand;

/**
 * Registers every command of the command line, in the order that help lists them. To add a command,
 * write its class and add a line here.
 */
final class CommandRegistry {
  private CommandRegistry() {}

  static CommandTree all() {
    CommandTree varve = new CommandTree();
    varve.add("serve", ServeCommand.class);
    varve.add("demo", DemoCommand.class);
    varve.group("token", "Issue tokens for the service.").add("issue", TokenIssueCommand.class);

    CommandTree tenant = varve.group("tenant", "Manage tenants, their quotas and their settings.");
    tenant.add("create", TenantCreateCommand.class);
    tenant.add("show", TenantShowCommand.class);
    tenant.add("set", TenantSetCommand.class);
    tenant.add("delete", TenantDeleteCommand.class);
    tenant.add("list", TenantListCommand.class);

    CommandTree catalog =
        varve.group("catalog", "Declare tables, and read their schemas' history.");
    catalog.add("ensure", CatalogEnsureCommand.class);
    catalog.add("import", CatalogImportCommand.class);
    catalog.add("drift", CatalogDriftCommand.class);
    catalog.add("export", CatalogExportCommand.class);
    catalog.add("list", CatalogListCommand.class);
    catalog.add("fingerprint", CatalogFingerprintCommand.class);
    catalog.add("history", CatalogHistoryCommand.class);
    catalog.add("diff", CatalogDiffCommand.class);
    catalog.add("check", CatalogCheckCommand.class);
    catalog.add("prune", CatalogPruneCommand.class);
    catalog.add("drop", CatalogDropCommand.class);
    catalog.add("fleet", CatalogFleetCommand.class);
    catalog.add("codegen", CatalogCodegenCommand.class);

    CommandTree records = varve.group("record", "Write and read rows.");
    records.add("put", RecordPutCommand.class);
    records.add("insert", RecordInsertCommand.class);
    records.add("update", RecordUpdateCommand.class);
    records.add("get", RecordGetCommand.class);
    records.add("delete", RecordDeleteCommand.class);
    records.add("query", RecordQueryCommand.class);
    records.add("count", RecordCountCommand.class);
    records.add("commit", RecordCommitCommand.class);
    records.add("history", RecordHistoryCommand.class);
    records.add("prove", RecordProveCommand.class);
    records.add("erase", RecordEraseCommand.class);
    records.add("changes", RecordChangesCommand.class);

    CommandTree rules = varve.group("rules", "Sign and load the rules that judge telemetry.");
    rules.add("load", RulesLoadCommand.class);
    rules.add("list", RulesListCommand.class);
    rules.add("show", RulesShowCommand.class);
    rules.add("keygen", RulesKeygenCommand.class);
    rules.add("sign", RulesSignCommand.class);
    rules.add("trust", RulesTrustCommand.class);

    CommandTree telemetry =
        varve.group("telemetry", "Have readings judged, and read the verdicts.");
    telemetry.add("ingest", TelemetryIngestCommand.class);
    telemetry.add("verdicts", TelemetryVerdictsCommand.class);
    telemetry.add("expire", TelemetryExpireCommand.class);

    CommandTree migrations =
        varve.group("migrations", "Check SQL migrations before they ship, and apply them.");
    migrations.add("lint", MigrationsLintCommand.class);
    migrations.add("init", MigrationsInitCommand.class);
    migrations.add("new", MigrationsNewCommand.class);
    migrations.add("lock", MigrationsLockCommand.class);
    migrations.add("sweep", MigrationsSweepCommand.class);
    migrations.add("check-pr", MigrationsCheckPrCommand.class);
    migrations.add("apply", MigrationsApplyCommand.class);
    migrations.add("status", MigrationsStatusCommand.class);
    migrations.add("verify-audit", MigrationsVerifyAuditCommand.class);
    migrations.add("rules", MigrationsRulesCommand.class);

    CommandTree ledger = varve.group("ledger", "Read and verify the record of every change.");
    ledger.add("list", LedgerListCommand.class);
    ledger.add("replay", LedgerReplayCommand.class);
    ledger.add("export", LedgerExportCommand.class);
    ledger.add("verify", LedgerVerifyCommand.class);
    ledger.add("checkpoint", LedgerCheckpointCommand.class);
    ledger.add("prove", LedgerProveCommand.class);
    ledger.add("key", LedgerKeyCommand.class);
    ledger.add("expire", LedgerExpireCommand.class);

    CommandTree event = varve.group("event", "Apply row changes, and tend those that are parked.");
    event.add("apply", EventApplyCommand.class);
    event.add("list", EventListCommand.class);
    event.add("export", EventExportCommand.class);
    event.add("discard", EventDiscardCommand.class);

    CommandTree schema = varve.group("schema", "Follow a schema change as it rolls out.");
    schema.add("status", SchemaStatusCommand.class);
    schema.add("pending", SchemaPendingCommand.class);
    schema.add("replay", SchemaReplayCommand.class);
    schema.add("label", SchemaLabelCommand.class);

    CommandTree node = varve.group("node", "Replicate an application's SQLite file over NATS.");
    node.add("run", NodeRunCommand.class);
    node.add("compare", NodeCompareCommand.class);
    node.add("repair", NodeRepairCommand.class);
    node.add("join", NodeJoinCommand.class);
    node.add("remove", NodeRemoveCommand.class);
    node.add("forget", NodeForgetCommand.class);

    CommandTree store = varve.group("store", "Back up, restore, move and check the store.");
    store.add("export", StoreExportCommand.class);
    store.add("import", StoreImportCommand.class);
    store.add("copy", StoreCopyCommand.class);
    store.add("unfence", StoreUnfenceCommand.class);
    store.add("check", StoreCheckCommand.class);

    varve.add("completions", CompletionsCommand.class);
    return varve;
  }
}
