#include "core/node/stream_source.hpp"

#include "core/base/address.hpp"
#include "core/base/bytes.hpp"

#include "core/base/parallel.hpp"

namespace centipede {
namespace {

constexpr Duration shortestRetry = 250ms;
constexpr Duration longestRetry = 15s;
/// A connection that lasts this long starts the waits afresh.
constexpr Duration healthyAfter = 30s;
constexpr std::size_t mostQueuedBytes = 32 * mebibyte;

} // namespace

void StreamSource::start(Events events) {
    events_ = std::move(events);
    startedWall_ = events_.now();
    startedSteady_ = steadyTime();
    thread_ = std::jthread([this](const std::stop_token& stop) { keepReading(stop); });
}

void StreamSource::keepReading(const std::stop_token& stop) {
    for (Duration wait = shortestRetry; !stop.stop_requested();
         wait = std::min(2 * wait, longestRetry)) {
        Result<StreamInput> input = connect(stop);
        const Error why = input ? read(*input, stop) : input.error();
        strand_.post(lifetime_.guard([this, why] { events_.onBreak(why); }));
        if (input && steadyTime() - input->began() > healthyAfter) {
            wait = shortestRetry;
        }
        // Many cameras allow only a few connections, so this one ends before the wait.
        input = std::unexpected(why);
        waitForStop(stop, wait);
    }
}

Result<StreamInput> StreamSource::connect(const std::stop_token& stop) {
    const std::vector<std::string> spellings = spellingsOf(stream_.address);
    Error worst;
    for (std::size_t tried = 0; tried < spellings.size() && !stop.stop_requested(); ++tried) {
        const std::size_t spelling = (spelling_ + tried) % spellings.size();
        Result<StreamInput> input = StreamInput::open({spellings[spelling], stream_.udp}, stop);
        if (input) {
            spelling_ = spelling;
            return input;
        }
        worst = worst.fault == Fault::Refused ? worst : input.error();
    }
    return std::unexpected(worst);
}

Error StreamSource::read(StreamInput& input, const std::stop_token& stop) {
    const WallTime began = startedWall_ + (input.began() - startedSteady_);
    Tracks told;
    while (true) {
        Result<Packet> packet = input.next();
        if (!packet) {
            return packet.error();
        }
        if (told != input.tracks()) {
            told = input.tracks();
            strand_.post(lifetime_.guard([this, told] { events_.onTracks(told); }));
        }
        packet->captured = began + packet->captured.time_since_epoch();
        queuedBytes_ += packet->data.size();
        strand_.post(lifetime_.guard([this, packet = std::move(*packet)]() mutable {
            queuedBytes_ -= packet.data.size();
            events_.onPacket(std::move(packet));
        }));
        while (queuedBytes_ > mostQueuedBytes && !stop.stop_requested()) {
            waitForStop(stop, 10ms);
        }
    }
}

} // namespace centipede
