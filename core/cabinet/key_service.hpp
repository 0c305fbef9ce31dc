// A node's part in deduplication: it evaluates blinded hashes with its own keys or its share of the
// committee's, makes those shares with the other members, and keeps clues. Owned by one strand.
#pragma once

#include "core/crypto/certificate.hpp"
#include "core/drive/dedup.hpp"
#include "core/store/keyed_log.hpp"

namespace centipede::drive {

class KeyService {
public:
    static constexpr std::size_t mostRecords = 300'000;
    /// Under one id. More than one are there only after a race.
    static constexpr int mostCluesAlike = 4;

    /// All must outlive it.
    KeyService(const Credentials& own, const ReadingKey& relayKey, KeyedLog& records,
               Random& random)
        : own_(own), relayKey_(relayKey), records_(records), random_(random) {}

    /// These two are for people.
    Result<proto::NodeReply> evaluate(const std::string& user,
                                      const proto::NodeRequest::Evaluate& request, SteadyTime now);
    Result<proto::NodeReply> clue(const std::string& user, const proto::NodeRequest::Clue& request,
                                  SteadyTime now);

    /// The rest is for the coordinator, which only passes dealings on.
    [[nodiscard]] Result<proto::NodeReply> ownKeys() const;
    Result<proto::NodeReply> deal(const proto::Deal& deal);
    /// Durable after the next sync.
    Result<proto::NodeReply> takeDealings(const proto::NodeRequest::Dealt& dealt);

private:
    [[nodiscard]] const std::string& self() const { return own_.certificate.identity().name; }
    Result<Scalar> committeeShare(std::uint64_t generation, std::uint32_t shortHash);

    const Credentials& own_;
    const ReadingKey& relayKey_;
    KeyedLog& records_;
    Random& random_;
    GuessLimit guesses_;
    GuessLimit cluesLeft_;
};

} // namespace centipede::drive
