package dev.varve.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.StoreAdmin;
import dev.varve.Tenant;
import dev.varve.catalog.spi.SteppedFleet;
import dev.varve.error.ErrorCode;
import dev.varve.ledger.LedgerEntry;
import dev.varve.memory.spi.MemoryStore;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Store;
import dev.varve.rollout.Event;
import dev.varve.schema.TableSchema;
import dev.varve.spi.FleetSurvey;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.WritableTenantView;
import dev.varve.testing.InMemoryFixture;
import dev.varve.testing.LostCommits;
import dev.varve.testing.WatchedStore;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RolloutTest extends InMemoryFixture {
  private static final TableSchema FIRST = schema("t", "version 1", "id int32 key", "a text");
  private static final TableSchema SECOND =
      schema("t", "version 2", "id int32 key", "a text", "b text");
  private static final TableSchema UNIQUE =
      schema("t", "version 2", "id int32 key", "a text", "unique a");
  private static final RolloutOptions PLAIN = RolloutOptions.defaults();

  private final SteppedFleet fleet = SteppedFleet.of(varve.fleet());

  /** With acme and default, the store then has this many tenants, all at the first schema. */
  private void populate(int tenants) {
    IntStream.range(2, tenants).forEach(i -> varve.tenants().create(name(i)));
    fleet.rollOut(FIRST);
  }

  private static String name(int number) {
    return "t%04d".formatted(number);
  }

  private void addDuplicates(int... tenants) {
    for (int tenant : tenants) {
      varve
          .tenant(name(tenant))
          .table("t")
          .putAll(List.of(row("id", 1, "a", "secret"), row("id", 2, "a", "secret")));
    }
  }

  private List<String> tenantsAt(TableSchema schema) {
    return fleet
        .members("t")
        .filter(member -> member.table().filter(table -> table.schema().equals(schema)).isPresent())
        .map(Fleet.Member::tenant)
        .toList();
  }

  private static List<String> names(SteppedFleet.Step step) {
    return step.outcomes().stream().map(Fleet.Outcome::tenant).toList();
  }

  private List<String> problems() {
    List<String> problems = new ArrayList<>();
    StoreAdmin.open(store, time).check(finding -> problems.add(finding.problem()));
    return problems;
  }

  @Test
  void theEagerCallChangesEveryTenantThoughItsResultIsIgnored() {
    populate(200);

    varve.as("ann").fleet().rollOut(SECOND);

    assertThat(tenantsAt(SECOND)).hasSize(200);
    assertThat(catalog.history("t")).map(HistoryEntry::migratedBy).contains("ann");
    assertThat(fleet.rollout("t").orElseThrow().outcomes())
        .isEqualTo(Map.of(EnsureResult.Outcome.CHANGED, 200L));
    assertThat(problems()).isEmpty();
  }

  @Test
  void theEagerCallThrowsIfATenantFailedAndNamesNoRow() {
    populate(10);
    addDuplicates(4);

    assertRefused(ErrorCode.OUTCOME_UNKNOWN, () -> fleet.rollOut(UNIQUE))
        .hasMessageContaining("1 failed, such as t0004")
        .hasMessageNotContaining("secret");

    assertThat(tenantsAt(UNIQUE)).hasSize(9);
  }

  @Test
  void canariesComeFirstAndThenEachWave() {
    populate(102);
    fleet.startRollout(
        SECOND, PLAIN.canaries(List.of("t0070", "t0050")).waves(List.of(1, 10, 100)));

    List<SteppedFleet.Step> steps = Stream.generate(() -> fleet.nextStep("t", 1)).limit(4).toList();

    assertThat(names(steps.get(0))).containsExactly("t0050", "t0070");
    assertThat(steps).map(step -> step.outcomes().size()).containsExactly(2, 1, 9, 90);
    assertThat(steps).map(step -> step.rollout().wave()).containsExactly(1, 2, 3, 3);
  }

  @Test
  void aWaveWaitsForAnotherWorkersRangeOfTheWaveBefore() {
    populate(1_200);
    fleet.startRollout(SECOND, PLAIN.waves(List.of(50, 100)));
    fleet.nextStep("t", 1);

    assertThat(fleet.nextStep("t", 2).worked()).isFalse();
    assertThat(tenantsAt(SECOND)).hasSize(500);
  }

  @Test
  void aFailedCanaryStopsItUntilThatTenantIsMended() {
    populate(20);
    addDuplicates(7);
    fleet.startRollout(UNIQUE, PLAIN.canaries(List.of("t0007")).maxFailures(100));

    assertThat(fleet.awaitRollout("t").state()).isEqualTo(Rollout.State.STOPPED);
    fleet.resumeRollout("t");
    assertThat(fleet.awaitRollout("t").wave()).isZero();
    assertThat(tenantsAt(UNIQUE)).isEmpty();

    varve.tenant("t0007").table("t").delete(2);
    fleet.resumeRollout("t");
    assertThat(fleet.awaitRollout("t").failed()).isZero();
    assertThat(tenantsAt(UNIQUE)).hasSize(20);
  }

  @Test
  void itStopsAtTheFailureThatReachesTheLimitAndGoesOnPastKnownFailures() {
    populate(30);
    addDuplicates(5, 9, 20);
    fleet.startRollout(UNIQUE, PLAIN.maxFailures(2));

    Rollout stopped = fleet.awaitRollout("t");

    assertThat(stopped.state()).isEqualTo(Rollout.State.STOPPED);
    assertThat(tenantsAt(UNIQUE)).hasSize(8).endsWith("t0008");
    assertThat(stopped.failures())
        .singleElement()
        .extracting(Rollout.Failure::cause, Rollout.Failure::examples)
        .containsExactly("rows_do_not_fit", List.of("t0005", "t0009"));

    fleet.resumeRollout("t");
    Rollout ended = fleet.awaitRollout("t");
    assertThat(List.of(ended.state(), ended.failed(), ended.visited()))
        .containsExactly(Rollout.State.FINISHED, 3L, 30L);
  }

  @Test
  void failuresAreCountedByCause() {
    populate(10);
    varve
        .tenant("t0003")
        .catalog()
        .ensure(schema("t", "version 1", "id int32 key", "a text", "own text"));
    addDuplicates(4, 5);
    fleet.startRollout(UNIQUE, PLAIN);

    assertThat(fleet.awaitRollout("t").failures())
        .map(failure -> failure.cause() + " " + failure.tenants())
        .containsExactly("rows_do_not_fit 2", "incompatible_schema 1");
  }

  @Test
  void workersShareTheRangesAndOneTakesOverFromAnotherThatWasKilled() {
    populate(2_100);
    fleet.startRollout(SECOND, PLAIN);
    SteppedFleet other = SteppedFleet.of(open(store, 2).fleet());

    assertThat(names(fleet.nextStep("t", 1))).startsWith("acme");
    time.advance(Duration.ofSeconds(1));
    SteppedFleet.Step beside = other.nextStep("t", 2);
    assertThat(names(beside)).startsWith("t1000");
    assertThat(beside.rollout().workers()).isEqualTo(2);
    assertThat(beside.rollout().timeLeft()).contains(Duration.ofMillis(1_100));

    while (other.nextStep("t", 2).worked()) {
      assertThat(tenantsAt(SECOND)).doesNotContain("t0500");
    }
    time.advance(Duration.ofSeconds(11));
    assertThat(other.awaitRollout("t").outcomes())
        .isEqualTo(Map.of(EnsureResult.Outcome.CHANGED, 2_100L));
  }

  @Test
  void aWorkerKeepsItsRangeThroughABackfillThatOutlastsTheLease() {
    populate(4);
    acme.table("t")
        .putAll(IntStream.range(0, 8_000).mapToObj(i -> row("id", i, "a", "v" + i)).toList());
    WatchedStore watched = new WatchedStore(store);
    SteppedFleet slow = SteppedFleet.of(open(watched, 2).fleet());
    SteppedFleet.Step first = slow.firstStep(UNIQUE, PLAIN, true);
    List<Integer> workers = new ArrayList<>();
    watched.before =
        write -> {
          time.advance(Duration.ofSeconds(2));
          workers.add(fleet.rollout("t").orElseThrow().workers());
        };

    assertThat(names(slow.nextStep("t", first.worker()))).containsExactly("acme");

    assertThat(workers).hasSizeGreaterThan(8).containsOnly(1);
    assertThat(fleet.nextStep("t", 2).worked()).isFalse();
  }

  @Test
  void aPausedRolloutStaysPausedWhenItIsStartedAgain() {
    populate(600);
    fleet.startRollout(SECOND, PLAIN);
    fleet.nextStep("t", 1);

    fleet.pauseRollout("t");
    assertRefused(ErrorCode.OUTCOME_UNKNOWN, () -> fleet.rollOut(SECOND))
        .hasMessageContaining("paused");
    assertThat(tenantsAt(SECOND)).hasSize(500);

    fleet.resumeRollout("t");
    assertThat(fleet.awaitRollout("t").visited()).isEqualTo(600);
    assertThat(varve.adminLedger().entries().map(LedgerEntry::eventType).toList())
        .endsWith("FLEET_CHANGE_STARTED", "FLEET_CHANGE_PAUSED", "FLEET_CHANGE_RESUMED");
    assertRefused(ErrorCode.CONFLICT, () -> fleet.pauseRollout("t"));
  }

  @Test
  void anOlderSchemaDoesNotReplaceAnUnfinishedRolloutOrWhatNewTenantsGet() {
    fleet.startRollout(SECOND, PLAIN.newTenants(true));
    assertRefused(ErrorCode.CONFLICT, () -> fleet.startRollout(FIRST, PLAIN));
    fleet.awaitRollout("t");

    fleet.rollOut(FIRST, PLAIN.newTenants(true));

    assertThat(createTenant("late").catalog().describe("t").schema()).isEqualTo(SECOND);
  }

  @Test
  void aTenantThatSignsUpBehindTheWorkersIsVisitedAtTheEnd() {
    populate(600);
    fleet.startRollout(SECOND, PLAIN);
    fleet.nextStep("t", 1);
    time.advance(Duration.ofSeconds(11));
    createTenant("behind").catalog().ensure(FIRST);
    varve.tenants().create("zenith");
    varve.tenants().delete("t0599");

    assertThat(fleet.awaitRollout("t").tenants()).isEqualTo(601);
    assertThat(tenantsAt(SECOND)).hasSize(601);
  }

  @Test
  void aNewTenantGetsTheFleetsTablesInOneCommitUntilThatIsTurnedOff() {
    fleet.rollOut(FIRST, PLAIN.newTenants(true));
    fleet.rollOut(schema("u", "id text key"), PLAIN.newTenants(true));
    fleet.rollOut(schema("private", "id text key"));
    fleet.rollOut(SECOND);
    WatchedStore watched = new WatchedStore(store);

    assertThat(open(watched, 2).tenants().create("late").usage().tables()).isEqualTo(2);

    assertThat(watched.writes).hasValue(1);
    Tenant late = varve.tenant("late");
    assertThat(late.catalog().list()).map(TableInfo::name).containsExactly("t", "u");
    assertThat(late.catalog().describe("t").schema()).isEqualTo(SECOND);
    late.table("t").pinnedTo(FIRST.fingerprint()).put(row("id", 1, "a", "from an old client"));
    fleet.removeFromNewTenants("t");
    assertThat(createTenant("later").catalog().list()).map(TableInfo::name).containsExactly("u");
    assertThat(problems()).isEmpty();
  }

  @Test
  void newTenantsDoNotGetABreakingChangeThatWasNotAllowed() {
    TableSchema dropped = schema("t", "version 2", "id int32 key");
    fleet.rollOut(FIRST, PLAIN.newTenants(true));

    fleet.startRollout(dropped, PLAIN.newTenants(true));
    assertThat(createTenant("during").catalog().describe("t").schema()).isEqualTo(FIRST);
    assertThat(fleet.awaitRollout("t").failed()).isEqualTo(3);
    assertThat(createTenant("after").catalog().describe("t").schema()).isEqualTo(FIRST);

    fleet.rollOut(dropped, PLAIN.ensuring(BREAKING));
    assertThat(createTenant("allowed").catalog().describe("t").schema()).isEqualTo(dropped);
  }

  @Test
  void newTenantsFollowARenameWhoseOwnRolloutWasReplaced() {
    TableSchema third = schema("t", "version 3", "id int32 key", "b text", "c text");
    fleet.rollOut(FIRST, PLAIN.newTenants(true));
    fleet.startRollout(schema("t", "version 2", "id int32 key", "b text <a"), PLAIN);
    fleet.nextStep("t", 1);

    fleet.rollOut(third, PLAIN.newTenants(true));

    assertThat(createTenant("late").catalog().describe("t").schema()).isEqualTo(third);
  }

  @Test
  void parkedEventsAreReplayedAndDroppedIndexesAreSwept() {
    fleet.rollOut(schema("t", "version 1", "id int32 key", "a text", "index a"));
    varve.tenant("default").table("t").put(row("id", 1, "a", "x"));
    acme.table("t").put(row("id", 1, "a", "x"));
    varve
        .tenant("default")
        .events()
        .apply(List.of(Event.update("e1", "t", row("id", 1, "b", "parked"))));

    fleet.rollOut(SECOND);

    assertThat(varve.tenant("default").table("t").get(1).orElseThrow().get("b"))
        .isEqualTo("parked");
    assertThat(storedKeys(Keyspace.Family.INDEX)).isZero();
  }

  @Test
  void aRestoredRolloutIsPausedAndResumesFromTheFirstTenant() {
    populate(600);
    fleet.startRollout(SECOND, PLAIN.newTenants(true));
    fleet.nextStep("t", 1);
    ByteArrayOutputStream backup = new ByteArrayOutputStream();
    StoreAdmin.open(store, time).exportTo(backup);
    Store other = new MemoryStore(time);
    StoreAdmin.open(other, time).importFrom(new ByteArrayInputStream(backup.toByteArray()));
    Fleet restored = open(other, 2).fleet();

    assertThat(restored.rollout("t").orElseThrow().state()).isEqualTo(Rollout.State.PAUSED);
    assertThat(restored.resumeRollout("t").newTenants()).isTrue();
    assertThat(restored.awaitRollout("t").outcomes())
        .isEqualTo(
            Map.of(EnsureResult.Outcome.CHANGED, 100L, EnsureResult.Outcome.UNCHANGED, 500L));
  }

  @Test
  void progressIsNotSavedForATenantWhoseChangeAFailoverLost() {
    populate(5);
    Partition lost = new Partition("t0003");
    Runnable failOver = LostCommits.standbyOf(store, Set.of(lost));
    WatchedStore watched = new WatchedStore(store);
    AtomicBoolean failedOver = new AtomicBoolean();
    watched.after =
        write -> {
          if (tenantsAt(SECOND).contains(lost.name()) && !failedOver.getAndSet(true)) {
            failOver.run();
          }
        };

    open(watched, 2).fleet().rollOut(SECOND);

    assertThat(failedOver).isTrue();
    assertThat(tenantsAt(SECOND)).hasSize(5);
  }

  @Test
  void theCensusAndTheSurveyAgreeWithEachTenantsCatalog() {
    populate(700);
    varve.tenant("t0600").catalog().ensure(SECOND);
    varve.tenant("t0601").catalog().drop("t");
    varve.tenant("t0602").catalog().ensure(schema("own", "id text key"));
    varve.tenant("t0603").table("t").put(row("id", 1));
    varve
        .tenant("t0603")
        .catalog()
        .ensure(
            schema("t", "version 3", "id int32 key", "a text", "index a"), BREAKING.waiting(false));

    assertThat(fleet.census("t"))
        .map(
            cohort ->
                cohort.version().orElse(0) + ":" + cohort.tenants() + ":" + cohort.backfilling())
        .containsExactly("3:1:1", "2:1:0", "1:697:0", "0:1:0");
    FleetSurvey survey = FleetSurvey.of(varve);
    assertThat(survey.tables().get("t"))
        .map(FleetSurvey.Cohort::tenants)
        .containsExactly(697L, 1L, 1L);
    assertThat(survey.tables().get("own"))
        .singleElement()
        .returns(List.of("t0602"), FleetSurvey.Cohort::examples);
    assertThat(survey.backfills()).map(FleetSurvey.Backfill::tenant).containsExactly("t0603");
  }

  @Test
  void aDamagedRolloutIsReportedByStoreCheckAndReplacedByTheNext() {
    fleet.startRollout(FIRST, PLAIN);
    store.write(
        Set.of(Partition.SYSTEM),
        transaction -> {
          new WritableTenantView(Partition.SYSTEM, transaction)
              .put(Keyspace.rollout("t"), new byte[9]);
          return true;
        });
    assertThat(problems()).singleElement().asString().contains("a rollout");

    fleet.rollOut(FIRST);

    assertThat(problems()).isEmpty();
  }

  @Test
  void tenantsOfOneBatchAreEachChangedByTheirOwnHistoryAndRows() {
    populate(6);
    varve
        .tenant("t0003")
        .catalog()
        .ensure(schema("t", "version 1", "id int32 key", "a text", "old text"));
    varve.tenant("t0003").catalog().ensure(FIRST, BREAKING);
    varve.tenant("t0004").table("t").put(row("id", 1, "a", "x"));

    fleet.rollOut(UNIQUE);

    assertThat(fleet.members("t").map(member -> member.table().orElseThrow().generation()))
        .containsExactly(2L, 2L, 2L, 4L, 2L, 2L);
    assertRefused(
        ErrorCode.ALREADY_EXISTS,
        () -> varve.tenant("t0004").table("t").put(row("id", 2, "a", "x")));
    assertThat(problems()).isEmpty();
  }

  @Test
  void badOptionsAreRefusedBeforeAnythingIsStored() {
    for (List<Integer> waves :
        List.of(
            List.<Integer>of(),
            List.of(10, 50),
            List.of(0, 100),
            List.of(50, 50, 100),
            List.of(101))) {
      assertRefused(ErrorCode.INVALID_ARGUMENT, () -> PLAIN.waves(waves));
    }
    assertRefused(ErrorCode.INVALID_ARGUMENT, () -> PLAIN.maxFailures(-1));
    assertRefused(ErrorCode.INVALID_ARGUMENT, () -> PLAIN.ensuring(BREAKING.dryRun(true)));
    assertRefused(
        ErrorCode.NOT_FOUND, () -> fleet.rollOut(FIRST, PLAIN.canaries(List.of("absent"))));
    assertRefused(
        ErrorCode.INVALID_ARGUMENT,
        () -> fleet.rollOut(schema("t", "a text"), PLAIN.newTenants(true)));
    assertRefused(ErrorCode.NOT_FOUND, () -> fleet.resumeRollout("t"));

    assertThat(fleet.rollouts()).isEmpty();
  }
}
