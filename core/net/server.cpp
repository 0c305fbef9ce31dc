#include "core/net/server.hpp"

#include "core/base/log.hpp"
#include "core/base/text.hpp"

#include <bit>

namespace centipede {

Server::Server(Strand& strand, std::string name, Events events)
    : strand_(strand), name_(std::move(name)), events_(std::move(events)) {}

Status Server::listen(Transport& transport, const Endpoint& endpoint) {
    Listener::Events events{.onAccepted = std::bind_front(&Server::accept, this),
                            .onRefused = [this](const Error& why) { note("a stranger", why); }};
    CENTIPEDE_TRY(listener_, transport.listen(endpoint, std::move(events)));
    return {};
}

void Server::accept(std::unique_ptr<Connection> connection, const Certificate& peer) {
    std::size_t& count = clientsOf_[peer.publicKey()];
    if (count >= maxClientsPerIdentity) {
        note(quote(peer.identity().name), {Fault::Refused, "it has too many connections"});
        return;
    }
    ++count;
    const ClientId id = ++lastClient_;
    const auto onMessage = [this, id, peer](proto::Frame& frame) {
        if (const Status handled = events_.onMessage(id, peer, frame); !handled) {
            drop(id, handled.error());
        }
    };
    const auto onClosed = [this, id](const Error& why) { drop(id, why); };
    std::string host = connection->peerHost();
    clients_.emplace(id, Client{peer,
                                std::make_unique<Channel>(strand_, std::move(connection),
                                                          Channel::Events{onMessage, onClosed}),
                                std::move(host)});
    if (peer.identity().role == Role::Applicant) {
        limitApplicant(id);
    }
}

void Server::limitApplicant(ClientId client) {
    const auto dismiss = [this](ClientId id) {
        std::erase(applicants_, id);
        if (clients_.contains(id)) {
            drop(id, {Fault::Unavailable, "it has had its turn to apply"});
        }
    };
    applicants_.push_back(client);
    if (applicants_.size() > maxApplicants) {
        dismiss(applicants_.front());
    }
    strand_.postAfter(applicantPatience, lifetime_.guard([dismiss, client] { dismiss(client); }));
}

std::string Server::hostOf(ClientId client) const {
    const auto found = clients_.find(client);
    return found == clients_.end() ? std::string() : found->second.host;
}

void Server::send(ClientId client, const proto::Frame& frame) {
    if (const auto found = clients_.find(client); found != clients_.end()) {
        found->second.channel->send(frame);
    }
}

void Server::drop(ClientId client, const Error& why) {
    const auto dropped = clients_.extract(client);
    const Certificate& peer = dropped.mapped().peer;
    note(quote(peer.identity().name), why);
    if (--clientsOf_[peer.publicKey()] == 0) {
        clientsOf_.erase(peer.publicKey());
    }
    events_.onGone(client);
}

void Server::note(std::string_view who, const Error& why) {
    const bool brokeRules = why.fault != Fault::Unavailable;
    refusals_ += brokeRules ? 1 : 0;
    // Ever more rarely, so that a flood of strangers cannot fill the disk with our complaints.
    const bool loud = brokeRules && (refusals_ < 16 || std::has_single_bit(refusals_));
    log(loud ? LogLevel::Warning : LogLevel::Debug, "{} dropped {}: {}", name_, who, why.message);
}

} // namespace centipede
