// Asks a camera's holders for their sketches.

#include "core/part/messages.hpp"
#include "core/proto/wire.pb.h"
#include "core/reader/locator.hpp"
#include "core/reader/timeline.hpp"
#include "core/reader/waiting.hpp"

namespace centipede {
namespace {

/// After the first answer. A holder that takes longer counts as out of reach.
constexpr Duration sketchPatience = 2s;

class TimelineReader {
public:
    TimelineReader(Strand& strand, Transport& transport, const ReaderAccess& access,
                   ReadRequest request, std::size_t steps,
                   std::function<void(Result<Timeline>)> onDone)
        : strand_(strand),
          transport_(transport),
          request_(std::move(request)),
          steps_(steps),
          onDone_(std::move(onDone)),
          timer_(strand),
          coordinator_(locateHolders(strand, transport, access, request_,
                                     std::bind_front(&TimelineReader::meet, this))) {}

private:
    void meet(const Result<proto::Location>& location) {
        if (!location) {
            onDone_(std::unexpected(location.error()));
            return;
        }
        recording_ = {.head = fromMessage(location->head()),
                      .first = fromMicros(location->first_recorded()),
                      .promisedSince = fromMicros(location->promised_since()),
                      .settledUntil = location->recording() ? strand_.wallTime() - deliveryAllowance
                                                            : latestTime};
        for (const proto::Location::Holders& holders : location->holders()) {
            for (const proto::Peer& peer : holders.peers()) {
                // With no coordinator, there is no telling which are archives.
                ask(peer, holders.k() == 0);
            }
        }
        for (const proto::Peer& peer : location->archives()) {
            ask(peer, true);
        }
        coordinator_.reset();
        proceed();
    }

    void ask(const proto::Peer& peer, bool mayBeArchive) {
        HolderFeed& feed = feeds_.emplace_back();
        if (!connectFeed(feed, strand_, transport_, peer, request_, [this] { proceed(); })) {
            return;
        }
        proto::Frame frame;
        proto::Sketch& question = *frame.mutable_sketch();
        question.set_camera(request_.camera.text());
        question.set_from(toMicros(request_.range.from));
        question.set_to(toMicros(request_.range.to));
        question.set_steps(static_cast<std::uint32_t>(steps_));
        feed.requester->ask(frame, [this, &feed, mayBeArchive](proto::Frame& answer) {
            for (proto::Sketched::Stretch& stretch :
                 *answer.mutable_sketched()->mutable_stretches()) {
                stretch.set_whole(stretch.whole() && mayBeArchive);
            }
            sketches_.push_back(std::move(*answer.mutable_sketched()));
            feed.requester.reset();
            proceed();
        });
    }

    void proceed() {
        if (std::ranges::none_of(feeds_, &HolderFeed::isAlive)) {
            timer_.start({}, [this] { finish(); });
        } else if (!sketches_.empty() && !timer_.isRunning()) {
            timer_.start(sketchPatience, [this] { finish(); });
        }
    }

    void finish() {
        feeds_.clear();
        onDone_(combineSketches(request_.range, steps_, sketches_, recording_));
    }

    Strand& strand_;
    Transport& transport_;
    ReadRequest request_;
    std::size_t steps_;
    std::function<void(Result<Timeline>)> onDone_;
    Recording recording_;
    std::deque<HolderFeed> feeds_;
    std::vector<proto::Sketched> sketches_;
    Timer timer_;
    std::unique_ptr<Requester> coordinator_;
};

} // namespace

Result<Timeline> readTimeline(const ReaderAccess& access, ReadRequest request, std::size_t steps,
                              const std::stop_token& stop) {
    if (request.range.from >= request.range.to || steps > maxTimelineSteps) {
        return fail(Fault::BadInput,
                    "a timeline needs a time that ends after it starts, and at most {} steps",
                    maxTimelineSteps);
    }
    request.purpose = ReadRequest::Purpose::List;
    return runToTheEnd<Timeline>(access.credentials, stop,
                                 [&](Strand& strand, Transport& transport, const auto& onDone) {
                                     return std::make_shared<TimelineReader>(
                                         strand, transport, access, request, steps, onDone);
                                 });
}

} // namespace centipede
