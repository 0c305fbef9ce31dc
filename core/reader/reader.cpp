#include "core/reader/reader.hpp"

#include "core/base/text.hpp"
#include "core/part/messages.hpp"
#include "core/proto/wire.pb.h"
#include "core/reader/locator.hpp"
#include "core/reader/run_fetcher.hpp"
#include "core/reader/waiting.hpp"

namespace centipede {
namespace {

/// A picture shown before the wanted end can be stored a little after it.
constexpr Duration reorderMargin = 1s;
constexpr Duration archivePatience = 1s;
/// A camera restarted every five minutes for a year.
constexpr std::uint32_t maxRuns = 100'000;

class RunningReader final : public Reader {
public:
    RunningReader(Strand& strand, Transport& transport, const ReaderAccess& access,
                  const ReadRequest& request, FootageSink& sink, OnDone onDone)
        : transport_(transport),
          onDone_(std::move(onDone)),
          searched_{request.range.from, std::min(request.range.to + reorderMargin, latestTime)},
          runMap_(searched_),
          context_{.strand = strand,
                   .request = request,
                   .verifier = Verifier(request.camera, access.credentials.authority),
                   .opener = Opener(access.key),
                   .sink = sink,
                   .clipper = Clipper(request.range, sink),
                   .feeds = {},
                   .lossReason = {}},
          coordinator_(locateHolders(strand, transport, access, request,
                                     [this](const Result<proto::Location>& found) {
                                         if (found) {
                                             meet(*found);
                                         } else {
                                             finish(std::unexpected(found.error()));
                                         }
                                     })) {}

private:
    /// One epoch's holders, as indexes of feeds.
    struct HolderSet {
        std::size_t k = 0;
        std::vector<std::size_t> feeds;
    };

    void meet(const proto::Location& location) {
        coordinator_.reset();
        std::map<std::string, std::size_t> feedOf;
        for (const proto::Location::Holders& holders : location.holders()) {
            HolderSet& set = sets_.emplace_back(holders.k());
            for (const proto::Peer& peer : holders.peers()) {
                const auto [entry, isNew] = feedOf.try_emplace(peer.id(), context_.feeds.size());
                set.feeds.push_back(entry->second);
                if (isNew) {
                    connect(peer);
                }
            }
        }
        for (const proto::Peer& peer : location.archives()) {
            if (!feedOf.contains(peer.id())) {
                connect(peer);
                context_.feeds.back().archive = true;
            }
        }
        anyK_ = !location.local_code();
        head_ = fromMessage(location.head());
        firstRecorded_ = fromMicros(location.first_recorded());
        promisedSince_ = fromMicros(location.promised_since());
        if (location.recording()) {
            context_.settledUntil = context_.strand.wallTime() - deliveryAllowance;
        }
        proceed();
    }

    void connect(const proto::Peer& peer) {
        HolderFeed& feed = context_.feeds.emplace_back();
        if (connectFeed(feed, context_.strand, transport_, peer, context_.request,
                        [this] { proceed(); })) {
            survey(feed, 0);
        }
    }

    void survey(HolderFeed& feed, std::uint32_t skip) {
        proto::Frame frame;
        proto::Survey& question = *frame.mutable_survey();
        question.set_camera(context_.request.camera.text());
        question.set_from(toMicros(searched_.from));
        question.set_to(toMicros(searched_.to));
        question.set_skip(skip);
        feed.requester->ask(frame, [this, &feed, skip](const proto::Frame& answer) {
            feed.archive = answer.inventory().whole();
            take(answer.inventory());
            const std::uint32_t next = answer.inventory().next_skip();
            feed.surveyed = next <= skip || next > maxRuns;
            if (!feed.surveyed) {
                survey(feed, next);
            }
            proceed();
        });
    }

    void take(const proto::Inventory& inventory) {
        for (const std::string& certificate : inventory.certificates()) {
            context_.verifier.offerCertificate(certificate);
        }
        for (const proto::SignedHeader& message : inventory.headers()) {
            if (const auto header = fromMessage(message);
                header && context_.verifier.accepts(*header)) {
                runMap_.add(**header);
            }
        }
        if (inventory.has_oldest_run()) {
            oldestHeld_ = std::min(oldestHeld_, fromMicros(inventory.oldest_run()));
        }
        // A holder cannot pass off a loss as expiry while the footage was promised to be kept.
        context_.keptSince = std::max(context_.keptSince,
                                      std::min(fromMicros(inventory.kept_since()), promisedSince_));
    }

    /// Once fewer than k of a set are silent, every part that can be rebuilt has been seen.
    /// Waiting for k answers as well costs nothing, since rebuilding needs them anyway.
    [[nodiscard]] bool hasHeardEnough(const HolderSet& set) const {
        std::size_t silent = 0;
        std::size_t answered = 0;
        for (const std::size_t index : set.feeds) {
            const HolderFeed& feed = context_.feeds[index];
            answered += feed.surveyed ? 1U : 0U;
            silent += feed.isAlive() && !feed.surveyed ? 1U : 0U;
        }
        return silent == 0 || (silent < set.k && answered >= set.k);
    }

    /// Only briefly while the holders stand, so that an archive that is out of reach stalls no
    /// read.
    bool awaitsArchives() {
        const bool standing = std::ranges::all_of(sets_, [this](const HolderSet& set) {
            return std::ranges::count_if(set.feeds, [this](std::size_t feed) {
                       return context_.feeds[feed].surveyed;
                   }) >= static_cast<std::ptrdiff_t>(std::max<std::size_t>(set.k, 1));
        });
        if (standing && !archivesLate_ && !archiveTimer_.isRunning()) {
            archiveTimer_.start(archivePatience, [this] {
                archivesLate_ = true;
                proceed();
            });
        }
        const bool awaited =
            !archivesLate_ && std::ranges::any_of(context_.feeds, [](const HolderFeed& feed) {
                return feed.archive && feed.isAlive() && !feed.surveyed;
            });
        if (!awaited) {
            archiveTimer_.cancel();
        }
        return awaited;
    }

    void proceed() {
        if (fetcher_) {
            fetcher_->advance();
            return;
        }
        if (!onDone_ || !std::ranges::all_of(
                            sets_, [this](const HolderSet& set) { return hasHeardEnough(set); })) {
            return;
        }
        if (awaitsArchives()) {
            return;
        }
        context_.lossReason = describeLoss();
        spans_ = runMap_.spans(head_);
        // Whole runs from before the oldest that anyone still knows of.
        const WallTime oldest = std::min(oldestHeld_, head_ ? head_->runStart : earliestTime);
        if (firstRecorded_ < oldest) {
            context_.clipper.beginRun(firstRecorded_);
            context_.lose(oldest);
        }
        fetchRun(0);
    }

    [[nodiscard]] std::string describeLoss() const {
        if (sets_.size() != 1 || sets_.front().k <= 1 || !anyK_) {
            return "too few of its holders have good shards of it";
        }
        return fmt::format("fewer than {} of its {} holders have good shards of it",
                           sets_.front().k, sets_.front().feeds.size());
    }

    void fetchRun(std::size_t index) {
        if (index == spans_.size()) {
            ReadReport report = context_.clipper.finish();
            for (const HolderFeed& feed : context_.feeds) {
                report.holders.push_back(feed.report);
            }
            finish(std::move(report));
            return;
        }
        fetcher_ =
            std::make_unique<RunFetcher>(context_, spans_[index], [this, index](Status done) {
                if (done) {
                    fetchRun(index + 1);
                } else {
                    finish(std::unexpected(std::move(done).error()));
                }
            });
        fetcher_->advance();
    }

    void finish(Result<ReadReport> outcome) {
        fetcher_.reset();
        for (HolderFeed& feed : context_.feeds) {
            feed.requester.reset();
        }
        std::exchange(onDone_, nullptr)(std::move(outcome));
    }

    Transport& transport_;
    OnDone onDone_;
    TimeRange searched_;
    RunMap runMap_;
    ReadContext context_;
    std::vector<HolderSet> sets_;
    /// Any k of them would do.
    bool anyK_ = true;
    std::optional<ChainHead> head_;
    WallTime firstRecorded_ = latestTime;
    WallTime oldestHeld_ = latestTime;
    WallTime promisedSince_;
    bool archivesLate_ = false;
    Timer archiveTimer_{context_.strand};
    std::vector<RunSpan> spans_;
    std::unique_ptr<RunFetcher> fetcher_;
    std::unique_ptr<Requester> coordinator_;
};

} // namespace

std::unique_ptr<Reader> Reader::start(Strand& strand, Transport& transport,
                                      const ReaderAccess& access, const ReadRequest& request,
                                      FootageSink& sink, OnDone onDone) {
    return std::make_unique<RunningReader>(strand, transport, access, request, sink,
                                           std::move(onDone));
}

Result<ReadReport> readFootage(const ReaderAccess& access, const ReadRequest& request,
                               FootageSink& sink, const std::stop_token& stop) {
    if (request.range.from >= request.range.to) {
        return fail(Fault::BadInput, "the time range ends before it starts");
    }
    return runToTheEnd<ReadReport>(
        access.credentials, stop, [&](Strand& strand, Transport& transport, const auto& onDone) {
            return Reader::start(strand, transport, access, request, sink, onDone);
        });
}

} // namespace centipede
