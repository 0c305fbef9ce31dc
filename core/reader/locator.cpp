#include "core/reader/locator.hpp"

#include "core/node/coordinator_link.hpp"
#include "core/proto/wire.pb.h"

namespace centipede {
namespace {

proto::Location everyNodeIn(const std::map<CameraId, Endpoint>& directory) {
    proto::Location location;
    location.set_first_recorded(toMicros(latestTime));
    proto::Location::Holders& holders = *location.add_holders();
    for (const auto& [id, address] : directory) {
        proto::Peer& peer = *holders.add_peers();
        peer.set_id(id.text());
        toMessage(address, *peer.mutable_address());
    }
    return location;
}

} // namespace

std::unique_ptr<Requester>
locateHolders(Strand& strand, Transport& transport, const ReaderAccess& access,
              const ReadRequest& request,
              const std::function<void(const Result<proto::Location>&)>& onFound) {
    auto coordinator = std::make_unique<Requester>(
        strand,
        // A reader that knows the nodes need not wait for an election.
        dialCoordinator(strand, transport, access.coordinator, access.standbys,
                        access.directory.empty() ? leaderPatience : 2s),
        [onFound, directory = access.directory](const Error& why) {
            if (why.fault == Fault::Refused) {
                onFound(std::unexpected(why));
            } else if (directory.empty()) {
                onFound(fail(why.fault, "could not ask the coordinator: {}", why.message));
            } else {
                onFound(everyNodeIn(directory));
            }
        });
    proto::Frame frame;
    proto::Locate& question = *frame.mutable_locate();
    question.set_camera(request.camera.text());
    question.set_purpose(static_cast<proto::Locate::Purpose>(request.purpose));
    question.set_from(toMicros(request.range.from));
    question.set_to(toMicros(request.range.to));
    coordinator->ask(frame, [onFound](const proto::Frame& answer) { onFound(answer.location()); });
    return coordinator;
}

bool connectFeed(HolderFeed& feed, Strand& strand, Transport& transport, const proto::Peer& peer,
                 const ReadRequest& request, std::function<void()> onFailed) {
    feed.report.id = CameraId(peer.id());
    const auto address = fromMessage(peer.address());
    if (!address || request.avoid.contains(feed.report.id)) {
        feed.giveUp(address ? "it is inside the drill" : "the coordinator does not hear from it");
        return false;
    }
    feed.requester = std::make_unique<Requester>(
        strand, transport.dial(*address, {.role = Role::Node, .name = peer.id()}),
        [&feed, onFailed = std::move(onFailed)](const Error& why) {
            feed.giveUp(why.message);
            onFailed();
        });
    return true;
}

} // namespace centipede
