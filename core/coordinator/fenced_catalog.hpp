// The catalog on its replicas, for the leader of one term.
#pragma once

#include "core/coordinator/catalog.hpp"
#include "core/replication/election.hpp"

#include <atomic>

namespace centipede {

class FencedCatalog final : public Catalog {
public:
    /// A term has only one of these.
    FencedCatalog(std::shared_ptr<Ensemble> ensemble, Vault vault, Term term)
        : ensemble_(std::move(ensemble)), vault_(std::move(vault)), term_(term) {}

    Result<Entries> list(std::string_view prefix) override;
    Status put(const Entries& entries) override;

    [[nodiscard]] const Term& term() const { return term_; }
    /// A write was refused, or its outcome is unknown, and so it takes no more. Any thread.
    [[nodiscard]] bool isDeposed() const { return deposed_; }

    /// Whether `fillFrom` has ever finished on these replicas.
    Result<bool> isFilled();
    Status fillFrom(Catalog& source);

private:
    Status commit(std::vector<Ensemble::Write> writes);

    std::shared_ptr<Ensemble> ensemble_;
    Vault vault_;
    Term term_;
    std::uint64_t made_ = 0;
    std::atomic<bool> deposed_ = false;
};

/// Brings a coordinator's own copy up to date, leader or not. Audit entries never change, so it
/// fetches them only after `lastAudit`, which it moves on.
Status copyFromReplicas(Ensemble& ensemble, const Vault& vault, Catalog& copy,
                        std::string& lastAudit);

} // namespace centipede
