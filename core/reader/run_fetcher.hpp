// Streams one run from its holders: it asks them all, and rebuilds each part from the first good
// shards that are enough. Memory is bounded by a window of parts. Owned by the reader's strand.
#pragma once

#include "core/part/sealing.hpp"
#include "core/reader/clipper.hpp"
#include "core/reader/holder_feed.hpp"
#include "core/reader/run_map.hpp"
#include "core/reader/verifier.hpp"

namespace centipede {

namespace proto {
class Fetched;
}

/// What the runs of one read share.
struct ReadContext {
    Strand& strand;
    ReadRequest request;
    Verifier verifier;
    Opener opener;
    FootageSink& sink;
    Clipper clipper;
    std::deque<HolderFeed> feeds;
    /// Holders have dropped footage from before this for space.
    WallTime keptSince = earliestTime;
    /// Shards of parts that end after this may simply be on their way.
    WallTime settledUntil = latestTime;
    /// For a gap whose parts no holder can show.
    std::string lossReason;

    /// Records a loss up to the time, as expiry where it is.
    void lose(WallTime until);
};

class RunFetcher {
public:
    /// `onDone` comes from the strand, never from inside a call.
    RunFetcher(ReadContext& context, const RunSpan& span, std::function<void(Status)> onDone);

    /// Call to start, and whenever a feed fails.
    void advance();

private:
    /// The shards that share one header. A part has a second such group only if its camera has
    /// signed two different things.
    struct Group {
        std::vector<Shard> shards;
        std::vector<std::size_t> feeds;
    };

    struct Cursor {
        /// The holder has answered for every part before this.
        Sequence next = 0;
        bool asking = false;
        /// Its answer has come, and counts even if the holder goes meanwhile.
        bool checking = false;
    };

    void ask(std::size_t feed);
    void receive(std::size_t feed, Sequence first, Sequence last, proto::Fetched& answer);
    void take(std::size_t feed, Sequence next, std::vector<Shard> intact, std::size_t sent);
    void keep(std::size_t feed, Shard shard);
    [[nodiscard]] bool mayYetGive(std::size_t feed) const;
    /// False when the next part must wait for more answers.
    Result<bool> settleNext();
    Status rebuild(const Group& group);
    void giveUpNext(const Group* best);
    [[nodiscard]] std::size_t feedsYetToAnswer(Sequence part) const;
    void finish(Status outcome);

    ReadContext& context_;
    RunSpan span_;
    std::function<void(Status)> onDone_;
    std::vector<Cursor> cursors_;
    std::map<Sequence, std::map<Hash, Group>> waiting_;
    Sequence next_;
    /// In parts; fewer of large ones.
    Sequence window_ = 16;
    /// The hash of the part before `next_`, if it was rebuilt.
    std::optional<Hash> previous_;
    /// Since the last rebuilt part, some were lost at times unknown.
    bool lossPending_ = false;
    /// The archive that is to be asked for the next part.
    std::optional<std::size_t> fallback_;
    bool finished_ = false;
    Timer timer_;
    Lifetime lifetime_;
};

} // namespace centipede
