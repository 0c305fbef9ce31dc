#include "core/study/relay_bench.hpp"

#include "core/proto/wire.pb.h"

namespace centipede::study {

Result<std::unique_ptr<RelayBench>> RelayBench::start(const Settings& settings) {
    auto bench = std::make_unique<RelayBench>(settings);
    CENTIPEDE_TRY(const Credentials authority, makeAuthority(bench->random, FakeStrand::epoch));
    for (std::size_t device = 0; device < settings.devices; ++device) {
        const std::string name = fmt::format("P{}", device + 1);
        CENTIPEDE_TRY(const Credentials own,
                      enrol(authority, {Role::Node, name}, bench->random, FakeStrand::epoch));
        CENTIPEDE_TRY(const ReadingKey key, relayKeyOf(own.key));
        bench->devices.emplace_back(
            own, Correspondent{.id = CameraId(name),
                               .address = Endpoint{fmt::format("10.0.0.{}", device + 1), 7441},
                               .key = key.publicKey(),
                               .carrier = settings.carriers.contains(device)});
    }
    for (std::size_t device = 0; device < settings.devices; ++device) {
        CENTIPEDE_CHECK(bench->restart(device));
    }
    bench->network.tamper = [counter = bench.get()](const Identity&, const std::string& bytes) {
        counter->count(bytes);
    };
    return bench;
}

Status RelayBench::restart(std::size_t device) {
    Device& own = devices[device];
    own.courier.reset();
    own.server.reset();
    own.disk.cutPower();
    own.link = Link::over(strand, network.join(own.credentials.certificate),
                          [](const Endpoint&) { return true; });
    shape(own);
    const auto receive = [&own](Server::ClientId client, const Certificate& peer,
                                proto::Frame& frame) {
        own.courier->receive(peer, *frame.mutable_exchange(),
                             [&own, client](proto::Exchange answer) {
                                 proto::Frame wrapped;
                                 *wrapped.mutable_exchange() = std::move(answer);
                                 own.server->send(client, wrapped);
                             });
        return Status();
    };
    own.server = std::make_unique<Server>(strand, own.known.id.text(),
                                          Server::Events{receive, [](Server::ClientId) {}});
    CENTIPEDE_CHECK(own.server->listen(*own.link, own.known.address.value_or(Endpoint())));
    CENTIPEDE_TRY(CarriedStore store, CarriedStore::open(own.disk, {"bench", own.known.id.text()}));
    CENTIPEDE_TRY(const ReadingKey key, relayKeyOf(own.credentials.key));
    own.courier = std::make_unique<Courier>(
        Courier::Surroundings{strand, *own.link, random, own.credentials, key,
                              std::bind_front(&RelayBench::arrive, this)},
        std::move(store));
    Courier::Terms terms{.carrier = own.known.carrier, .roomBytes = settings_.roomBytes};
    for (const Device& other : devices) {
        if (settings_.relays && &other != &own) {
            terms.peers.push_back(other.known);
        }
    }
    own.courier->setTerms(std::move(terms));
    return {};
}

void RelayBench::shape(Device& device) const {
    device.link->setConditions(
        {.delay = 2ms, .bitsPerSecond = settings_.bitsPerSecond, .island = device.reach});
}

void RelayBench::group(const std::vector<std::vector<std::size_t>>& groups) {
    for (std::size_t device = 0; device < devices.size(); ++device) {
        std::set<std::string> reach;
        for (const std::vector<std::size_t>& members : groups) {
            for (const std::size_t other : members) {
                if (std::ranges::contains(members, device)) {
                    reach.insert(devices[other].known.id.text());
                }
            }
        }
        devices[device].reach = std::make_shared<const std::set<std::string>>(std::move(reach));
        shape(devices[device]);
    }
}

Status RelayBench::send(std::size_t from, std::size_t to, std::size_t bytes) {
    File& file = files.emplace_back(strand.now());
    for (std::size_t done = 0; done < bytes; done += settings_.bundleBytes) {
        // It begins with its file's number.
        Bytes piece(std::clamp<std::size_t>(bytes - done, 4, settings_.bundleBytes), 'x');
        storeBigEndian32(piece, static_cast<std::uint32_t>(files.size() - 1));
        CENTIPEDE_CHECK(devices[from].courier->send(devices[to].known, toString(piece),
                                                    settings_.life,
                                                    [this](const auto&) { ++tally.receipts; }));
        ++file.piecesLeft;
    }
    return {};
}

void RelayBench::arrive(const Courier::Arrival& arrival, const Courier::Conclude& conclude) {
    File& file = files.at(loadBigEndian32(asBytes(arrival.payload)));
    ++tally.arrivals;
    if (--file.piecesLeft == 0) {
        file.seconds = toSeconds(strand.now() - file.sent);
    }
    conclude("");
}

void RelayBench::count(const std::string& bytes) {
    constexpr std::size_t lengthBytes = 4;
    tally.bytes += static_cast<double>(bytes.size() + lengthBytes);
    proto::Frame frame;
    frame.ParseFromString(bytes);
    for (const proto::Bundle& bundle : frame.exchange().bundles()) {
        tally.payloadBytes += static_cast<double>(bundle.sealed().size() - tagSize);
        ++tally.transmissions;
    }
}

bool RelayBench::allArrived() const {
    return std::ranges::all_of(files, [](const File& file) { return file.seconds.has_value(); });
}

} // namespace centipede::study
