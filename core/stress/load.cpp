#include "core/stress/load.hpp"

#include "core/proto/wire.pb.h"

namespace centipede::stress {
namespace {

constexpr Duration loadTick = 100ms;
constexpr Duration viewLength = 2s;
/// So that what is read has had time to reach its holders.
constexpr Duration viewMargin = 1s;
/// A node that is this many pieces behind is sent no more until it catches up.
constexpr std::size_t mostUnanswered = 25;

} // namespace

Status Load::Viewer::beginStretch(const Tracks& /*tracks*/) {
    firstFrame = firstFrame.value_or(strand->now());
    return {};
}

Result<std::unique_ptr<Load>> Load::start(const ReaderAccess& access, std::uint64_t seed) {
    auto load = std::make_unique<Load>(access, seed);
    CENTIPEDE_TRY(load->member_, load->runtime_.join(access.credentials));
    runOn(*load->member_.strand, [&] {
        load->timer_.emplace(*load->member_.strand);
        load->tick();
    });
    return load;
}

Load::~Load() {
    if (member_.strand != nullptr) {
        runOn(*member_.strand, [this] {
            timer_.reset();
            viewers_.clear();
            senders_.clear();
        });
    }
}

Load::Harvest Load::order(Orders orders) {
    Harvest harvest;
    runOn(*member_.strand, [&] {
        const SteadyTime now = member_.strand->now();
        harvest = std::exchange(harvest_, {});
        for (const Viewer& viewer : viewers_) {
            if (viewer.reading && !viewer.firstFrame) {
                harvest.waitingMs =
                    std::max(harvest.waitingMs, 1000 * toSeconds(now - viewer.began));
            }
        }
        for (const auto& [node, sender] : senders_) {
            const SteadyTime oldest = sender.failedSince.value_or(
                sender.unanswered.empty() ? now : sender.unanswered.front());
            harvest.testDataLagS = std::max(harvest.testDataLagS, toSeconds(now - oldest));
        }
        orders_ = std::move(orders);
    });
    return harvest;
}

void Load::tick() {
    viewers_.resize(std::max(viewers_.size(), orders_.readers));
    for (std::size_t index = 0; index < orders_.readers && !orders_.footage.empty(); ++index) {
        Viewer& viewer = viewers_[index];
        if (!viewer.reading &&
            member_.strand->now() - viewer.began >= (index == 0 ? 1s : viewLength)) {
            view(viewer, index == 0);
        }
    }
    std::erase_if(senders_,
                  [this](const auto& each) { return !orders_.testNodes.contains(each.first); });
    for (const auto& [node, address] : orders_.testNodes) {
        send(node, address);
    }
    timer_->start(loadTick, [this] { tick(); });
}

void Load::view(Viewer& viewer, bool first) {
    const auto watched = std::ranges::find_if(
        orders_.footage, [&](const auto& each) { return first && each.first == orders_.watched; });
    const bool thorough = watched != orders_.footage.end();
    const auto& [camera, end] =
        thorough ? *watched : orders_.footage[random_.below(orders_.footage.size())];
    viewer.strand = member_.strand;
    viewer.began = member_.strand->now();
    viewer.firstFrame.reset();
    viewer.reading = true;
    viewer.reader = Reader::start(
        *member_.strand, *member_.transport, access_,
        {.camera = camera,
         .range = {end - viewMargin - viewLength, end - viewMargin},
         .checkEveryHolder = thorough,
         .purpose = ReadRequest::Purpose::Test},
        viewer, [this, &viewer](const Result<ReadReport>& read) {
            viewer.reading = false;
            // Someone who is no reader gets no frame, though the footage is rebuilt and verified.
            const bool sealed = read && read->isSealedToOthers();
            if (viewer.firstFrame || sealed) {
                harvest_.readMs.push_back(
                    1000 *
                    toSeconds(viewer.firstFrame.value_or(member_.strand->now()) - viewer.began));
            } else {
                ++harvest_.failedReads;
            }
            for (const HolderReport& holder : read ? read->holders : std::vector<HolderReport>()) {
                if (holder.badShards > 0) {
                    harvest_.caught.insert(holder.id);
                }
            }
        });
}

void Load::send(const CameraId& node, const Endpoint& address) {
    Sender& sender = senders_[node];
    const SteadyTime now = member_.strand->now();
    if (!sender.requester) {
        // One try a second, at most, for a node that refuses.
        if (sender.failedSince && (now - *sender.failedSince) % 1s >= loadTick) {
            return;
        }
        sender.requester = std::make_unique<Requester>(
            *member_.strand, member_.transport->dial(address, {Role::Node, node.text()}),
            [this, &sender](const Error&) {
                sender.failedSince = sender.failedSince.value_or(member_.strand->now());
                sender.unanswered.clear();
                sender.requester.reset();
            });
    }
    if (sender.unanswered.size() < mostUnanswered) {
        proto::Frame frame;
        frame.mutable_test_data()->mutable_padding()->resize(
            static_cast<std::size_t>(orders_.testBitsPerSecond / 8 * toSeconds(loadTick)));
        sender.unanswered.push_back(now);
        sender.requester->ask(frame, [&sender](const proto::Frame&) {
            sender.unanswered.pop_front();
            sender.failedSince.reset();
        });
    }
}

} // namespace centipede::stress
