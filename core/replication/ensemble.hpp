// All that is asked of etcd: keys with conditions and leases, and its own membership. Any thread
// may call it. Calls wait for a majority, and a failed one may still take effect later.
#pragma once

#include "core/base/time.hpp"
#include "core/net/transport.hpp"

#include <map>
#include <optional>
#include <vector>

namespace centipede {

class Ensemble {
public:
    using Lease = std::int64_t;
    using Revision = std::int64_t;
    using MemberId = std::uint64_t;

    /// The limits of one write, which the replicas are started with.
    static constexpr std::size_t mostWriteBytes = 48 * mebibyte;
    static constexpr std::size_t mostWriteKeys = 500'000;

    struct Entry {
        std::string value;
        Revision created = 0;
    };
    using Entries = std::map<std::string, Entry>;

    struct Condition {
        std::string key;
        /// Zero for a key that does not exist.
        Revision created = 0;
        /// If set, it is compared instead.
        std::optional<std::string> value;
    };

    struct Write {
        std::string key;
        std::string value;
        /// The key goes when this does.
        Lease lease = 0;
    };

    struct Member {
        MemberId id = 0;
        Endpoint peer;
        bool learner = false;
        /// Unset until it has started.
        std::optional<Endpoint> client;
    };

    virtual ~Ensemble() = default;

    /// The keys with that prefix, from `first` on, as they were at one moment.
    virtual Result<Entries> read(const std::string& prefix, const std::string& first = {}) = 0;
    /// All or nothing. False if a condition does not hold.
    virtual Result<bool> write(const std::vector<Condition>& conditions,
                               const std::vector<Write>& writes) = 0;

    virtual Result<Lease> grant(std::chrono::seconds life) = 0;
    /// False if it has run out.
    virtual Result<bool> renew(Lease lease) = 0;
    virtual Status revoke(Lease lease) = 0;

    /// From then on it talks to these.
    virtual Result<std::vector<Member>> members() = 0;
    /// A learner copies the data, and has no vote until it is promoted.
    virtual Status addLearner(const Endpoint& peer) = 0;
    virtual Status promote(MemberId member) = 0;
    virtual Status remove(MemberId member) = 0;
    /// Whether the member there is running, and follows a leader.
    virtual bool answers(const Endpoint& client) = 0;
};

} // namespace centipede
