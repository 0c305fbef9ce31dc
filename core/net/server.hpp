// Listens, and keeps a channel for each peer that proves itself. Owned by one strand.
#pragma once

#include "core/net/channel.hpp"

#include <deque>
#include <map>

namespace centipede {

class Server {
public:
    using ClientId = std::uint64_t;

    /// So that one stolen key cannot crowd out the rest.
    static constexpr std::size_t maxClientsPerIdentity = 64;

    /// Past this many, or this long, applicants are dropped, the oldest first.
    static constexpr std::size_t maxApplicants = 64;
    static constexpr Duration applicantPatience = 20s;

    struct Events {
        /// An error cuts the client off.
        std::function<Status(ClientId, const Certificate& peer, proto::Frame& frame)> onMessage;
        std::function<void(ClientId)> onGone;
    };

    Server(Strand& strand, std::string name, Events events);

    Status listen(Transport& transport, const Endpoint& endpoint);
    /// Valid once listening.
    [[nodiscard]] Endpoint endpoint() const { return listener_->endpoint(); }

    /// Does nothing if the client has gone.
    void send(ClientId client, const proto::Frame& frame);

    [[nodiscard]] std::string hostOf(ClientId client) const;

    /// Peers turned away or cut off for breaking the rules.
    [[nodiscard]] std::size_t refusals() const { return refusals_; }

private:
    struct Client {
        Certificate peer;
        std::unique_ptr<Channel> channel;
        std::string host;
    };

    void accept(std::unique_ptr<Connection> connection, const Certificate& peer);
    void drop(ClientId client, const Error& why);
    void limitApplicant(ClientId client);
    void note(std::string_view who, const Error& why);

    Strand& strand_;
    std::string name_;
    Events events_;
    ClientId lastClient_ = 0;
    std::map<ClientId, Client> clients_;
    std::map<PublicKey, std::size_t> clientsOf_;
    std::deque<ClientId> applicants_;
    std::size_t refusals_ = 0;
    Lifetime lifetime_;
    std::unique_ptr<Listener> listener_;
};

} // namespace centipede
