#include "core/live/seat.hpp"

#include "core/base/log.hpp"
#include "core/net/channel.hpp"

namespace centipede {
namespace {

constexpr Duration betweenListings = 1s;
constexpr Duration betweenAskings = 5s;

} // namespace

Status Seat::recall() {
    CENTIPEDE_TRY(const proto::Charter charter, readCharter(around_.own));
    known_ = charter.replication();
    recalled_ = true;
    bereft_ = false;
    for (const Endpoint& other : around_.standbys) {
        if (charter.version() == 0) {
            toMessage(other, *known_.add_seats()->mutable_address());
        }
        if (charter.version() == 0 && other != around_.address) {
            bereft_ = true;
            toMessage(other, *known_.mutable_heir());
        }
    }
    return {};
}

Status Seat::abandonReplicas() {
    CENTIPEDE_CHECK(recall());
    if (catalogHomeOf(known_, around_.address) != CatalogHome::Here && around_.askLeader(known_)) {
        return fail(Fault::Refused,
                    "another coordinator leads this site, so its catalog needs no rebuilding");
    }
    if (known_.in_use() && join()) {
        std::ignore = copy();
    }
    quit();
    abandoning_ = true;
    return markForRecovery(around_.own);
}

Status Seat::join() {
    if (joined_ == known_.ensemble()) {
        return {};
    }
    CENTIPEDE_TRY(vault_, Vault::derive(around_.authority, known_.ensemble()));
    CENTIPEDE_TRY(ensemble_, around_.openEnsemble(known_));
    proto::Replication::Seat card;
    toMessage(around_.address, *card.mutable_address());
    card.set_founder(toString(around_.founder));
    election_ = std::make_shared<Election>(ensemble_, *vault_, formatEndpoint(around_.address),
                                           card.SerializeAsString());
    joined_ = known_.ensemble();
    lastAudit_.clear();
    nextCopy_ = {};
    return {};
}

void Seat::quit() {
    election_ = nullptr;
    ensemble_.reset();
    joined_.clear();
}

Status Seat::copy() {
    nextCopy_ = around_.now() + betweenCopies;
    CENTIPEDE_CHECK(copyFromReplicas(*ensemble_, *vault_, around_.own, lastAudit_));
    behind_ = running_;
    return recall();
}

Status Seat::keepUp() {
    if (around_.now() >= nextListing_) {
        nextListing_ = around_.now() + betweenListings;
        CENTIPEDE_CHECK(ensemble_->members());
    }
    const Status copied = around_.now() >= nextCopy_ ? copy() : Status();
    return copied || copied.error().fault == Fault::NotFound ? Status() : copied;
}

/// The replicas may all have been replaced while this coordinator was away.
Status Seat::askAround() {
    if (around_.now() >= nextAsking_) {
        const Result<proto::Replication> told = around_.askLeader(known_);
        nextAsking_ = around_.now() + betweenAskings;
        if (told && catalogHomeOf(*told, around_.address) != CatalogHome::Here) {
            quit();
            known_ = *told;
            bereft_ = false;
            if (known_.in_use()) {
                return {};
            }
        }
    }
    if (bereft_) {
        return fail(Fault::Unavailable,
                    "its own catalog is lost, and no other coordinator leads. If "
                    "none will again, stop this and run centipede site rebuild");
    }
    if (!known_.in_use()) {
        return fail(Fault::Unavailable, "the catalog is on the coordinator at {} alone",
                    formatEndpoint(fromMessage(known_.heir()).value_or(Endpoint())));
    }
    return fail(Fault::Unavailable, "no majority of the catalog's replicas answers. If they are "
                                    "gone for good, stop this and run centipede site rebuild");
}

/// Another home may have rebuilt the catalog while this one was away with it.
bool Seat::isSuperseded() {
    if (around_.now() < nextAsking_) {
        return false;
    }
    const Result<proto::Replication> told = around_.askLeader(known_);
    if (!told || told->generation() <= known_.generation()) {
        nextAsking_ = around_.now() + betweenAskings;
        return false;
    }
    known_ = *told;
    return true;
}

Status Seat::standBy() {
    CENTIPEDE_CHECK(join());
    const std::shared_ptr<Election> election = election_;
    if (const std::optional<Term> term = election->term(around_.now())) {
        Status led = lead(*term);
        if (!led) {
            election->resign(*term);
            fenced_.reset();
        }
        return led;
    }
    if (const std::string trouble = election->trouble(around_.now()); !trouble.empty()) {
        log(LogLevel::Debug, "{}", trouble);
        return askAround();
    }
    return keepUp();
}

Status Seat::lead(const Term& term) {
    fenced_ = std::make_unique<FencedCatalog>(ensemble_, *vault_, term);
    CENTIPEDE_TRY(const bool filled, fenced_->isFilled());
    if (!filled) {
        CENTIPEDE_TRY(const proto::Charter own, readCharter(around_.own));
        if (own.replication().ensemble() != joined_) {
            return fail(Fault::Unavailable, "another coordinator has yet to fill the replicas");
        }
        CENTIPEDE_CHECK(wasSole_ ? Status() : markForRecovery(around_.own));
        CENTIPEDE_CHECK(fenced_->fillFrom(around_.own));
    }
    CENTIPEDE_TRY(const proto::Charter theirs, readCharter(*fenced_));
    if (!theirs.replication().in_use()) {
        CENTIPEDE_CHECK(copy());
        return fail(Fault::Unavailable, "the catalog has left its replicas");
    }
    wasSole_ = false;
    CENTIPEDE_CHECK(start(*fenced_));
    behind_ = true;
    log(LogLevel::Info, "this coordinator leads");
    return {};
}

Status Seat::start(Catalog& catalog) {
    standingDown_ = false;
    CENTIPEDE_CHECK(around_.start(catalog, {.address = around_.address,
                                            .openEnsemble = around_.openEnsemble,
                                            .standDown = [this] { standingDown_ = true; },
                                            .replicated = fenced_ != nullptr,
                                            .abandoning = std::exchange(abandoning_, false)}));
    running_ = true;
    return {};
}

bool Seat::isOver() const {
    return fenced_ &&
           (fenced_->isDeposed() || election_.load()->term(around_.now()) != fenced_->term());
}

void Seat::stop() {
    around_.stop(!isOver());
    running_ = false;
    if (fenced_) {
        log(LogLevel::Info, "this coordinator stands by");
        election_.load()->resign(fenced_->term());
        fenced_.reset();
        nextCopy_ = {};
    } else {
        wasSole_ = true;
        recalled_ = false;
    }
}

Status Seat::tend() {
    if (running_ && !standingDown_ && !(fenced_ ? isOver() : isSuperseded())) {
        // Whatever ails the replicas ends the term soon enough.
        std::ignore = fenced_ && around_.now() >= nextCopy_ ? copy() : Status();
        return {};
    }
    if (running_) {
        stop();
    }
    CENTIPEDE_CHECK(recalled_ ? Status() : recall());
    const CatalogHome home =
        abandoning_ ? CatalogHome::Here : catalogHomeOf(known_, around_.address);
    if (home == CatalogHome::Replicas) {
        return standBy();
    }
    if (behind_ && ensemble_) {
        return copy();
    }
    quit();
    if (home == CatalogHome::Elsewhere) {
        return askAround();
    }
    return !abandoning_ && isSuperseded() ? Status() : start(around_.own);
}

void Seat::campaign() {
    if (const std::shared_ptr<Election> election = election_) {
        election->step(around_.now());
    }
}

void Seat::leave() {
    if (running_) {
        stop();
    }
    if (const std::shared_ptr<Election> election = election_.exchange(nullptr);
        election && election->trouble(around_.now()).empty()) {
        election->withdraw();
    }
}

} // namespace centipede
