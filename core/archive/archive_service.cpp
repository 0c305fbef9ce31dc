#include "core/archive/archive_service.hpp"

#include "core/base/text.hpp"

namespace centipede {
namespace {

constexpr Duration betweenExpiries = 1min;
constexpr Duration damageShownFor = 1h;
/// More would not fit in a report. What is left out is only copied again.
constexpr int mostRangesTold = 100'000;

} // namespace

ArchiveService::ArchiveService(Strand& strand, Transport& transport, Disk& disk,
                               Certificate authority, const Assignment& assignment, Task onNews)
    : strand_(strand),
      authority_(std::move(authority)),
      assignment_(assignment),
      onNews_(std::move(onNews)),
      store_(disk),
      lines_(strand, transport) {}

void ArchiveService::take(const proto::Order& order) {
    const std::string& lender = order.lender().id();
    if (const auto earlier = jobs_.extract(lender)) {
        store_.discard(earlier.mapped().file);
    }
    Job& job = jobs_[lender];
    job.outcome.set_order(order.id());
    *job.outcome.mutable_item() = order.item();
    auto begun = store_.begin();
    if (!begun) {
        finish(lender, std::unexpected(begun.error()), 0);
        return;
    }
    job.file = begun->first;
    job.writer = std::make_shared<ItemWriter>(std::move(begun->second), fromMessage(order.item()));
    if (order.has_alerts()) {
        finish(lender, job.writer->add(order.alerts()), order.alerts().ByteSizeLong());
        return;
    }
    job.delivery = (lender.empty() ? gleanItem : borrowItem)(
        {strand_, lines_, authority_, *job.writer,
         std::bind_front(&ArchiveService::finish, this, lender)},
        order);
}

void ArchiveService::finish(const std::string& lender, const Status& delivered,
                            std::uint64_t bytes) {
    Job job = std::move(jobs_.extract(lender).mapped());
    job.delivery.reset();
    job.outcome.set_bytes(bytes);
    const std::shared_ptr<ItemWriter> writer = job.writer;
    strand_.offload(
        [writer, delivered,
         then = lifetime_.guard([this, job = std::move(job)](const Status& kept) mutable {
             conclude(std::move(job), kept);
         })]() mutable -> Task {
            return std::bind_front(std::move(then), delivered ? writer->finish() : delivered);
        });
}

void ArchiveService::conclude(Job job, const Status& kept) {
    if (kept) {
        store_.keep(job.file, *job.writer);
    } else if (job.writer) {
        store_.discard(job.file);
    }
    job.outcome.set_failure(kept ? "" : kept.error().message);
    outcomes_.push_back(std::move(job.outcome));
    onNews_();
}

std::optional<proto::Frame> ArchiveService::answer(const Identity& peer,
                                                   const proto::Frame& question) {
    const bool reader = peer.role == Role::Operator;
    proto::Frame reply;
    if (question.has_borrow() && (reader || (peer.role == Role::Node &&
                                             assignment_.archives.contains(CameraId(peer.name))))) {
        if (const Status lent = store_.lend(question.borrow(), *reply.mutable_lent()); !lent) {
            reply.mutable_refusal()->set_reason(lent.error().message);
        }
    } else if (reader && question.has_survey()) {
        store_.survey(question.survey(), *reply.mutable_inventory());
    } else if (reader && question.has_fetch()) {
        store_.fetch(question.fetch(), *reply.mutable_fetched());
    } else if (reader && question.has_sketch()) {
        store_.sketch(question.sketch(), *reply.mutable_sketched());
    } else {
        return std::nullopt;
    }
    return reply;
}

void ArchiveService::tend(std::optional<WallTime> now) {
    if (now && assignment_.archiveKeep > Duration::zero() && strand_.now() >= nextExpiry_) {
        nextExpiry_ = strand_.now() + std::min(betweenExpiries, assignment_.archiveKeep / 4);
        store_.expire(*now - assignment_.archiveKeep, assignment_.locks);
    }
    const auto held = static_cast<double>(store_.heldBytes());
    scrubOwed_ = std::min(
        scrubOwed_ + held / toSeconds(assignment_.policy.value_or(Policy()).scrubEvery), held);
    // A few at a time, so that readers are not held up.
    for (int items = 0; items < 8 && scrubOwed_ > 0; ++items) {
        scrubOwed_ -= static_cast<double>(store_.scrubNext());
    }
    if (std::exchange(damageSeen_, store_.damagedItems()) != store_.damagedItems()) {
        damagedAt_ = strand_.now();
    }
}

std::string ArchiveService::diskProblem() const {
    return damagedAt_ && strand_.now() - *damagedAt_ < damageShownFor
               ? fmt::format("its disk has damaged {}", countOf(damageSeen_, "archived item"))
               : "";
}

void ArchiveService::addTo(proto::Report& report, bool first) {
    for (proto::Report::Outcome& outcome : std::exchange(outcomes_, {})) {
        *report.add_outcomes() = std::move(outcome);
    }
    if (std::exchange(lossesTold_, store_.losses()) == store_.losses() && !first) {
        return;
    }
    proto::Report::Shelf& told = *report.mutable_shelf();
    for (const auto& [series, times] : store_.shelf()) {
        for (const auto& [from, to] : times.ranges()) {
            if (told.items_size() < mostRangesTold) {
                toMessage(Item{series, {from, to}}, *told.add_items());
            }
        }
    }
}

} // namespace centipede
