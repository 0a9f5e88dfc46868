package dev.varve.replication.internal;

import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.ports.Time;
import dev.varve.ports.spi.node.EventBus;
import dev.varve.replication.spi.ClusterSchemas;
import dev.varve.replication.spi.HostProcess;
import dev.varve.replication.spi.SchemaReport;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Posts a node's schema under its id, and refuses an id that another running node has. The post of
 * a killed node stays on the bus, so only a post that is renewed proves that its node runs. Of two
 * such nodes, the one that started later stops.
 */
final class NodePoster {
  private static final Duration POLL = Duration.ofMillis(250);
  private static final Duration LONGEST_WAIT = Duration.ofSeconds(10);
  private static final Duration POST_DELAY = Duration.ofSeconds(2);

  private final EventBus bus;
  private final String node;
  private final Time time;
  private final Consumer<String> warnings;
  private final Instant startedAt;
  private boolean hasLooked;

  /** The post that was under this id when the node first looked. */
  private EventBus.@Nullable NodePost inherited;

  private @Nullable SchemaReport posted;
  private Map<String, TableVersions> postedVersions = Map.of();
  private long postedAt;

  NodePoster(EventBus bus, String node, HostProcess host) {
    this.bus = bus;
    this.node = node;
    time = host.time();
    warnings = host.warnings();
    startedAt = time.now();
  }

  /**
   * For a file that has not run under this id: if the id's last post is recent, waits for the next,
   * and throws if it comes.
   */
  void awaitFreeId() {
    if (!isIdFree()) {
      throw idTaken();
    }
  }

  boolean isIdFree() {
    inherited = underThisId(bus.posts());
    hasLooked = true;
    if (inherited == null) {
      return true;
    }
    ClusterSchemas.ClusterMember holder =
        ClusterSchemas.of(null, List.of(inherited), time.now(), null).members().get(0);
    SchemaReport report = holder.report();
    if (report == null || holder.silent()) {
      return true;
    }
    long wait =
        Math.min(report.interval().toMillis(), LONGEST_WAIT.toMillis()) + POST_DELAY.toMillis();
    for (long waited = 0; waited < wait; waited += POLL.toMillis()) {
      time.pause(POLL);
      EventBus.NodePost latest = underThisId(bus.posts());
      if (latest != null && isNew(latest)) {
        return false;
      }
    }
    return true;
  }

  /** The stream position that this id's last run posted, once {@link #awaitFreeId} has looked. */
  NodeInbox.@Nullable StreamPosition inheritedPosition() {
    PostedRun last = inherited == null ? null : PostedRun.in(inherited);
    return last == null ? null : last.resumeAt();
  }

  /** After a bus failure, the last post may be lost. */
  void startOver() {
    posted = null;
  }

  /** Whether some node had posted under this id, once {@link #awaitFreeId} has looked. */
  boolean wasIdUsed() {
    return inherited != null;
  }

  /** Sets the table versions for the next post, which a change makes due. */
  void describe(Map<String, TableVersions> versions) {
    if (!versions.equals(postedVersions)) {
      postedVersions = versions;
      posted = null;
    }
  }

  boolean isDue(SchemaReport schema) {
    return !schema.equals(posted) || time.nanos() - postedAt >= schema.interval().toNanos();
  }

  /** Posts if that is due, but first checks who posted last. Returns every node's post. */
  List<EventBus.NodePost> exchange(
      SchemaReport schema, String run, NodeInbox.@Nullable StreamPosition resumeAt) {
    PostedRun own = new PostedRun(run, startedAt, resumeAt);
    List<EventBus.NodePost> posts = bus.posts();
    EventBus.NodePost latest = underThisId(posts);
    if (!hasLooked) {
      inherited = latest;
      hasLooked = true;
    } else if (latest != null && isNew(latest)) {
      checkAuthor(PostedRun.in(latest), own, schema);
    }
    if (!isDue(schema)) {
      return posts;
    }
    post(schema, own);
    return bus.posts();
  }

  private void checkAuthor(@Nullable PostedRun author, PostedRun own, SchemaReport schema) {
    if (author == null) {
      // A node of release 0.1 does not check, so it would never be the one to stop.
      throw idTaken();
    } else if (author.id().equals(own.id())) {
      return;
    } else if (author.startedBefore(own)) {
      // One last post makes sure that the other node's log tells of this too.
      post(schema, own);
      throw idTaken();
    }
    warnings.accept(
        "Another node has started with the id " + node + ". It started later, so it must stop.");
    // Posting at once is what tells the other node.
    posted = null;
  }

  private void post(SchemaReport schema, PostedRun own) {
    Map<String, Object> members = new HashMap<>(own.toMembers());
    members.putAll(PeerNode.toMembers(postedVersions));
    bus.post(node, schema.toJson(members));
    posted = schema;
    postedAt = time.nanos();
  }

  private boolean isNew(EventBus.NodePost post) {
    return inherited == null || !(post.equals(inherited) || post.at().isBefore(inherited.at()));
  }

  private EventBus.@Nullable NodePost underThisId(List<EventBus.NodePost> posts) {
    return posts.stream().filter(post -> post.node().equals(node)).findFirst().orElse(null);
  }

  private VarveException idTaken() {
    return idTaken("run", node);
  }

  static VarveException idTaken(String verb, String node) {
    return Errors.cannot(
        ErrorCode.CONFLICT,
        verb + " as node " + Errors.quote(node),
        "another running node has that id",
        "Give each node an id of its own, or stop the other one");
  }
}
