// One coordinator's bid to lead, by a key under a lease. The lease only says when another may take
// over. What keeps two from writing is the term, which every write is checked against.
#pragma once

#include "core/replication/ensemble.hpp"
#include "core/replication/vault.hpp"

#include <mutex>

namespace centipede {

struct Term {
    Ensemble::Lease lease = 0;
    /// When the leader's key was made.
    Ensemble::Revision began = 0;

    /// What must hold for the term's next write, when it has made so many.
    [[nodiscard]] std::vector<Ensemble::Condition> fence(std::uint64_t made) const;
    /// Goes with each write, so that one which lingers in the network cannot follow a later one.
    [[nodiscard]] Ensemble::Write stamp(std::uint64_t made) const;
    bool operator==(const Term&) const = default;
};

class Election {
public:
    static constexpr std::chrono::seconds leaseLife{2};
    static constexpr Duration betweenSteps = 200ms;
    /// A leader that has not heard from a majority for this long stands down.
    static constexpr Duration doubtAfter = 3s;

    /// While it runs, the others can read `card` under its name.
    Election(std::shared_ptr<Ensemble> ensemble, Vault vault, std::string name, std::string card);

    /// These two wait for the ensemble. One thread at a time.
    void step(SteadyTime now);
    void withdraw();

    /// The rest is for any thread.
    [[nodiscard]] std::optional<Term> term(SteadyTime now) const;
    /// Why it has not lately heard from a majority; empty if it has.
    [[nodiscard]] std::string trouble(SteadyTime now) const;
    /// Ends the term for good, and lets the others go first.
    void resign(const Term& term);

private:
    Status keepLease(SteadyTime now);
    Result<std::optional<Term>> contend(SteadyTime now);

    std::shared_ptr<Ensemble> ensemble_;
    Vault vault_;
    std::string name_;
    std::string card_;
    Ensemble::Lease lease_ = 0;
    SteadyTime renewed_;
    SteadyTime notBefore_;

    mutable std::mutex mutex_;
    std::optional<Term> term_;
    std::optional<SteadyTime> heard_;
    std::string trouble_;
    Ensemble::Lease resigned_ = 0;
};

/// The cards of all that are running.
Result<std::vector<std::string>> readCards(Ensemble& ensemble, const Vault& vault);

} // namespace centipede
