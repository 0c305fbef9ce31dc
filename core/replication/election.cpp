#include "core/replication/election.hpp"

namespace centipede {
namespace {

const char* const leaderKey = "office/leader";
const char* const stampKey = "office/stamp";
const char* const cardPrefix = "office/card/";
constexpr Duration betweenRenewals = 350ms;
constexpr Duration sittingOut = 1500ms;

} // namespace

std::vector<Ensemble::Condition> Term::fence(std::uint64_t made) const {
    return {{.key = leaderKey, .created = began}, {.key = stampKey, .value = stamp(made).value}};
}

Ensemble::Write Term::stamp(std::uint64_t made) const {
    return {.key = stampKey, .value = fmt::format("{}/{}", lease, made)};
}

Election::Election(std::shared_ptr<Ensemble> ensemble, Vault vault, std::string name,
                   std::string card)
    : ensemble_(std::move(ensemble)),
      vault_(std::move(vault)),
      name_(std::move(name)),
      card_(std::move(card)) {}

Status Election::keepLease(SteadyTime now) {
    if (lease_ != 0 && now - renewed_ >= betweenRenewals) {
        CENTIPEDE_TRY(const bool alive, ensemble_->renew(lease_));
        lease_ = alive ? lease_ : 0;
        renewed_ = now;
    }
    if (lease_ == 0) {
        CENTIPEDE_TRY(const Ensemble::Lease granted, ensemble_->grant(leaseLife));
        CENTIPEDE_TRY(const std::string card, vault_.seal(cardPrefix + name_, card_));
        CENTIPEDE_CHECK(ensemble_->write({}, {{cardPrefix + name_, card, granted}}));
        lease_ = granted;
        renewed_ = now;
    }
    return {};
}

Result<std::optional<Term>> Election::contend(SteadyTime now) {
    CENTIPEDE_CHECK(keepLease(now));
    const std::string own = std::to_string(lease_);
    CENTIPEDE_TRY(Ensemble::Entries office, ensemble_->read(leaderKey));
    if (office.empty() && now >= notBefore_) {
        CENTIPEDE_CHECK(ensemble_->write({{.key = leaderKey}},
                                         {{leaderKey, own, lease_}, Term{lease_}.stamp(0)}));
        CENTIPEDE_TRY(office, ensemble_->read(leaderKey));
    }
    const Ensemble::Entry& leader = office[leaderKey];
    return leader.value == own ? std::optional(Term{lease_, leader.created}) : std::nullopt;
}

void Election::step(SteadyTime now) {
    std::unique_lock lock(mutex_);
    const bool resigning = lease_ != 0 && lease_ == resigned_;
    lock.unlock();
    if (resigning) {
        withdraw();
        notBefore_ = now + sittingOut;
    }
    const Result<std::optional<Term>> found = contend(now);
    lock.lock();
    term_ = found.value_or(term_);
    heard_ = found ? now : heard_;
    trouble_ = found ? "" : found.error().message;
}

void Election::withdraw() {
    if (lease_ != 0) {
        // If this fails, the lease runs out.
        std::ignore = ensemble_->revoke(std::exchange(lease_, 0));
    }
}

std::optional<Term> Election::term(SteadyTime now) const {
    const std::scoped_lock lock(mutex_);
    return term_ && term_->lease != resigned_ && now - *heard_ < doubtAfter ? term_ : std::nullopt;
}

std::string Election::trouble(SteadyTime now) const {
    const std::scoped_lock lock(mutex_);
    return heard_ && now - *heard_ < doubtAfter ? "" : trouble_;
}

void Election::resign(const Term& term) {
    const std::scoped_lock lock(mutex_);
    resigned_ = term.lease;
}

Result<std::vector<std::string>> readCards(Ensemble& ensemble, const Vault& vault) {
    CENTIPEDE_TRY(const Ensemble::Entries entries, ensemble.read(cardPrefix));
    std::vector<std::string> cards;
    for (const auto& [key, entry] : entries) {
        if (auto card = vault.open(key, entry.value)) {
            cards.push_back(*std::move(card));
        }
    }
    return cards;
}

} // namespace centipede
