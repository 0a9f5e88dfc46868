package dev.varve.app;

import dev.varve.app.cli.CommandTree;
import dev.varve.app.commands.catalog.CatalogCheck;
import dev.varve.app.commands.catalog.CatalogCodegen;
import dev.varve.app.commands.catalog.CatalogDiff;
import dev.varve.app.commands.catalog.CatalogDrop;
import dev.varve.app.commands.catalog.CatalogEnsure;
import dev.varve.app.commands.catalog.CatalogFingerprint;
import dev.varve.app.commands.catalog.CatalogFleet;
import dev.varve.app.commands.catalog.CatalogHistory;
import dev.varve.app.commands.catalog.CatalogList;
import dev.varve.app.commands.catalog.CatalogPrune;
import dev.varve.app.commands.demo.Demo;
import dev.varve.app.commands.imports.CatalogDrift;
import dev.varve.app.commands.imports.CatalogImport;
import dev.varve.app.commands.ledger.LedgerCheckpoint;
import dev.varve.app.commands.ledger.LedgerExpire;
import dev.varve.app.commands.ledger.LedgerExport;
import dev.varve.app.commands.ledger.LedgerKeyCommand;
import dev.varve.app.commands.ledger.LedgerList;
import dev.varve.app.commands.ledger.LedgerProve;
import dev.varve.app.commands.ledger.LedgerVerify;
import dev.varve.app.commands.migrations.MigrationsApply;
import dev.varve.app.commands.migrations.MigrationsCheckPr;
import dev.varve.app.commands.migrations.MigrationsInit;
import dev.varve.app.commands.migrations.MigrationsLint;
import dev.varve.app.commands.migrations.MigrationsLock;
import dev.varve.app.commands.migrations.MigrationsNew;
import dev.varve.app.commands.migrations.MigrationsRules;
import dev.varve.app.commands.migrations.MigrationsStatus;
import dev.varve.app.commands.migrations.MigrationsSweep;
import dev.varve.app.commands.migrations.MigrationsVerifyAudit;
import dev.varve.app.commands.records.RecordDelete;
import dev.varve.app.commands.records.RecordGet;
import dev.varve.app.commands.records.RecordPut;
import dev.varve.app.commands.records.RecordQuery;
import dev.varve.app.commands.rollout.EventApply;
import dev.varve.app.commands.rollout.EventDiscard;
import dev.varve.app.commands.rollout.EventExport;
import dev.varve.app.commands.rollout.EventList;
import dev.varve.app.commands.rollout.NodeForget;
import dev.varve.app.commands.rollout.NodeRemove;
import dev.varve.app.commands.rollout.NodeRun;
import dev.varve.app.commands.rollout.SchemaLabel;
import dev.varve.app.commands.rollout.SchemaPending;
import dev.varve.app.commands.rollout.SchemaReplay;
import dev.varve.app.commands.rollout.SchemaStatus;
import dev.varve.app.commands.service.Serve;
import dev.varve.app.commands.service.TokenIssue;
import dev.varve.app.commands.store.StoreCheck;
import dev.varve.app.commands.store.StoreCopy;
import dev.varve.app.commands.store.StoreExport;
import dev.varve.app.commands.store.StoreImport;
import dev.varve.app.commands.store.StoreUnfence;
import dev.varve.app.commands.telemetry.LedgerReplay;
import dev.varve.app.commands.telemetry.RulesKeygen;
import dev.varve.app.commands.telemetry.RulesList;
import dev.varve.app.commands.telemetry.RulesLoad;
import dev.varve.app.commands.telemetry.RulesShow;
import dev.varve.app.commands.telemetry.RulesSign;
import dev.varve.app.commands.telemetry.RulesTrust;
import dev.varve.app.commands.telemetry.TelemetryExpire;
import dev.varve.app.commands.telemetry.TelemetryIngest;
import dev.varve.app.commands.telemetry.TelemetryVerdicts;
import dev.varve.app.commands.tenant.TenantCreate;
import dev.varve.app.commands.tenant.TenantDelete;
import dev.varve.app.commands.tenant.TenantList;
import dev.varve.app.commands.tenant.TenantSet;
import dev.varve.app.commands.tenant.TenantShow;

/**
 * Registers every command of the command line, in the order that help lists them. To add a command,
 * write its class and add a line here.
 */
final class Commands {
  private Commands() {}

  static CommandTree all() {
    CommandTree varve = new CommandTree();
    varve.add("serve", Serve.class);
    varve.add("demo", Demo.class);
    varve.group("token", "Issue tokens for the service.").add("issue", TokenIssue.class);

    CommandTree tenant = varve.group("tenant", "Manage tenants, their quotas and their settings.");
    tenant.add("create", TenantCreate.class);
    tenant.add("show", TenantShow.class);
    tenant.add("set", TenantSet.class);
    tenant.add("delete", TenantDelete.class);
    tenant.add("list", TenantList.class);

    CommandTree catalog =
        varve.group("catalog", "Declare tables, and read their schemas' history.");
    catalog.add("ensure", CatalogEnsure.class);
    catalog.add("import", CatalogImport.class);
    catalog.add("drift", CatalogDrift.class);
    catalog.add("list", CatalogList.class);
    catalog.add("fingerprint", CatalogFingerprint.class);
    catalog.add("history", CatalogHistory.class);
    catalog.add("diff", CatalogDiff.class);
    catalog.add("check", CatalogCheck.class);
    catalog.add("prune", CatalogPrune.class);
    catalog.add("drop", CatalogDrop.class);
    catalog.add("fleet", CatalogFleet.class);
    catalog.add("codegen", CatalogCodegen.class);

    CommandTree records = varve.group("record", "Write and read rows.");
    records.add("put", RecordPut.class);
    records.add("get", RecordGet.class);
    records.add("delete", RecordDelete.class);
    records.add("query", RecordQuery.class);

    CommandTree rules = varve.group("rules", "Sign and load the rules that judge telemetry.");
    rules.add("load", RulesLoad.class);
    rules.add("list", RulesList.class);
    rules.add("show", RulesShow.class);
    rules.add("keygen", RulesKeygen.class);
    rules.add("sign", RulesSign.class);
    rules.add("trust", RulesTrust.class);

    CommandTree telemetry =
        varve.group("telemetry", "Have readings judged, and read the verdicts.");
    telemetry.add("ingest", TelemetryIngest.class);
    telemetry.add("verdicts", TelemetryVerdicts.class);
    telemetry.add("expire", TelemetryExpire.class);

    CommandTree migrations =
        varve.group("migrations", "Check SQL migrations before they ship, and apply them.");
    migrations.add("lint", MigrationsLint.class);
    migrations.add("init", MigrationsInit.class);
    migrations.add("new", MigrationsNew.class);
    migrations.add("lock", MigrationsLock.class);
    migrations.add("sweep", MigrationsSweep.class);
    migrations.add("check-pr", MigrationsCheckPr.class);
    migrations.add("apply", MigrationsApply.class);
    migrations.add("status", MigrationsStatus.class);
    migrations.add("verify-audit", MigrationsVerifyAudit.class);
    migrations.add("rules", MigrationsRules.class);

    CommandTree ledger = varve.group("ledger", "Read and verify the record of every change.");
    ledger.add("list", LedgerList.class);
    ledger.add("replay", LedgerReplay.class);
    ledger.add("export", LedgerExport.class);
    ledger.add("verify", LedgerVerify.class);
    ledger.add("checkpoint", LedgerCheckpoint.class);
    ledger.add("prove", LedgerProve.class);
    ledger.add("key", LedgerKeyCommand.class);
    ledger.add("expire", LedgerExpire.class);

    CommandTree event = varve.group("event", "Apply row changes, and tend those that are parked.");
    event.add("apply", EventApply.class);
    event.add("list", EventList.class);
    event.add("export", EventExport.class);
    event.add("discard", EventDiscard.class);

    CommandTree schema = varve.group("schema", "Follow a schema change as it rolls out.");
    schema.add("status", SchemaStatus.class);
    schema.add("pending", SchemaPending.class);
    schema.add("replay", SchemaReplay.class);
    schema.add("label", SchemaLabel.class);

    CommandTree node = varve.group("node", "Replicate an application's SQLite file over NATS.");
    node.add("run", NodeRun.class);
    node.add("remove", NodeRemove.class);
    node.add("forget", NodeForget.class);

    CommandTree store = varve.group("store", "Back up, restore, move and check the store.");
    store.add("export", StoreExport.class);
    store.add("import", StoreImport.class);
    store.add("copy", StoreCopy.class);
    store.add("unfence", StoreUnfence.class);
    store.add("check", StoreCheck.class);

    varve.add("completions", Completions.class);
    return varve;
  }
}
