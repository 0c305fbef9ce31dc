#include "core/coordinator/filing/reconciler.hpp"

#include "core/coordinator/filing/placing.hpp"

#include <ranges>

namespace centipede::drive {
namespace {

constexpr Duration betweenVisits = 2s;
constexpr std::size_t mostBytesSent = 4 * mebibyte;
constexpr int mostLackingHeard = 1000;
constexpr int mostStrangers = 64;
/// A node that keeps bringing news holds up the drive no longer than this.
constexpr Duration longestGathering = 1min;

} // namespace

void Reconciler::note(std::size_t node, const std::string& cabinetReport) {
    proto::CabinetReport report;
    report.ParseFromString(cabinetReport);
    if (report.drawers().empty() && !contacts_.contains(node)) {
        return;
    }
    Contact& contact = contacts_[node];
    contact.told.clear();
    contact.check = report.check();
    for (const auto& drawer : report.drawers() | std::views::take(2 * Placing::mostDrawers)) {
        if (drawer.lacking_size() <= mostLackingHeard) {
            contact.told[docketIdIn(drawer.id())] = drawer;
        }
    }
    believe(node);
    if (!contact.gathered) {
        visit(node, {});
    }
}

bool Reconciler::isInStep(std::size_t node, const DocketId& drawer) const {
    const auto contact = contacts_.find(node);
    const auto known = ledger_.dockets().drawers().find(drawer);
    return contact != contacts_.end() && contact->second.told.contains(drawer) &&
           known != ledger_.dockets().drawers().end() &&
           contact->second.told.at(drawer).digest() == asText(known->second.digest);
}

void Reconciler::believe(std::size_t node) {
    Contact& contact = contacts_[node];
    for (const auto& [id, told] : contact.told) {
        if (isInStep(node, id)) {
            Stock& stock = contact.stocks[id] = {.bare = told.bare()};
            std::ranges::transform(told.lacking(),
                                   std::inserter(stock.lacking, stock.lacking.end()), docketIdIn);
        }
    }
    // One that has lost its disk says nothing of the drawer.
    std::erase_if(contact.stocks, [&](const auto& each) {
        return !contact.told.contains(each.first) && ledger_.usageOf(each.first).files > 0;
    });
}

void Reconciler::noteNew(const Docket& drawer) {
    for (const std::string& holder : drawer.nodes()) {
        if (const auto node = roster_.find(holder)) {
            Contact& contact =
                contacts_.try_emplace(*node, Contact{.gathered = true}).first->second;
            contact.told[drawer.id];
            contact.stocks[drawer.id];
        }
    }
}

const Reconciler::Stock* Reconciler::stockOf(std::size_t node, const DocketId& drawer) const {
    const auto contact = contacts_.find(node);
    return contact != contacts_.end() && contact->second.stocks.contains(drawer)
               ? &contact->second.stocks.at(drawer)
               : nullptr;
}

std::uint64_t Reconciler::lastCheckOf(std::size_t node) const {
    return contacts_.contains(node) ? contacts_.at(node).check : 0;
}

bool Reconciler::wasWhole(const Docket& drawer) const {
    return std::ranges::all_of(drawer.fields.placement().holders(), [&](const std::string& id) {
        const auto node = roster_.find(id);
        const Stock* stock = node ? stockOf(*node, drawer.id) : nullptr;
        return stock != nullptr && roster_.isOnline(*node) && !stock->bare &&
               stock->lacking.empty();
    });
}

bool Reconciler::isWhole(const Docket& drawer) const {
    return wasWhole(drawer) &&
           std::ranges::all_of(drawer.fields.placement().holders(), [&](const std::string& id) {
               return isInStep(*roster_.find(id), drawer.id);
           });
}

bool Reconciler::isGathering() const {
    return roster_.recovering || (roster_.uptime() < longestGathering &&
                                  std::ranges::any_of(contacts_, [this](const auto& each) {
                                      return !each.second.gathered && roster_.isOnline(each.first);
                                  }));
}

void Reconciler::review() {
    std::map<std::size_t, std::set<DocketId>> drawersOf;
    for (const DocketId& id : ledger_.dockets().drawers() | std::views::keys) {
        const Docket* drawer = ledger_.dockets().findDrawer(id);
        for (const std::string& member :
             drawer != nullptr ? drawer->nodes() : std::vector<std::string>()) {
            if (const auto node = roster_.find(member)) {
                drawersOf[*node].insert(id);
                contacts_.try_emplace(*node, Contact{.gathered = true});
            }
        }
    }
    for (const std::size_t node : contacts_ | std::views::keys) {
        believe(node);
        visit(node, std::move(drawersOf[node]));
    }
}

void Reconciler::visit(std::size_t node, std::set<DocketId> drawers) {
    Contact& contact = contacts_[node];
    if (!contact.agenda.empty() || !roster_.isOnline(node) ||
        roster_.strand.now() < contact.nextVisit) {
        return;
    }
    for (const DocketId& drawer : contact.told | std::views::keys) {
        drawers.insert(drawer);
    }
    std::ranges::copy_if(drawers, std::back_inserter(contact.agenda),
                         [&](const DocketId& drawer) { return !isInStep(node, drawer); });
    if (contact.agenda.empty()) {
        contact.gathered = true;
    } else {
        compare(node);
    }
}

void Reconciler::ask(std::size_t node, const proto::NodeRequest& request,
                     std::function<void(const proto::NodeReply&)> then) {
    const Enrolled& self = roster_.nodes[node];
    if (!self.record.address) {
        moveOn(node, true);
        return;
    }
    lines_.ask(self.id().text(), *self.record.address, request.SerializeAsString(),
               [this, node, then = std::move(then)](const Result<proto::NodeReply>& reply) {
                   if (reply) {
                       then(*reply);
                   } else {
                       moveOn(node, true);
                   }
               });
}

void Reconciler::compare(std::size_t node) {
    proto::NodeRequest request;
    request.set_manifest(toString(contacts_[node].agenda.back()));
    ask(node, request, std::bind_front(&Reconciler::fetchNews, this, node));
}

void Reconciler::fetchNews(std::size_t node, const proto::NodeReply& manifest) {
    proto::NodeRequest request;
    for (int at = 0; at < std::min(manifest.ids_size(), manifest.revisions_size()) &&
                     request.wanted().ids_size() < mostDocketsAtOnce;
         ++at) {
        if (ledger_.dockets().isNews(docketIdIn(manifest.ids(at)), manifest.revisions(at))) {
            request.mutable_wanted()->add_ids(manifest.ids(at));
        }
    }
    if (!request.has_wanted()) {
        sendNews(node, manifest);
        return;
    }
    ask(node, request, [this, node, manifest](const proto::NodeReply& reply) {
        const std::uint64_t before = ledger_.changes();
        if (!ledger_.adopt(reply.dockets())) {
            moveOn(node, true);
        } else if (ledger_.changes() != before) {
            fetchNews(node, manifest);
        } else {
            sendNews(node, manifest);
        }
    });
}

void Reconciler::sendNews(std::size_t node, const proto::NodeReply& manifest) {
    const Docket* drawer = ledger_.dockets().findDrawer(contacts_[node].agenda.back());
    const std::string& id = roster_.nodes[node].id().text();
    const bool member = drawer != nullptr && std::ranges::contains(drawer->nodes(), id);
    if (drawer == nullptr || (!member && !isWhole(*drawer))) {
        // The docket would have it erase what may still be needed, so it is counted in instead.
        // But letting it go puts the holders out of step too, and that alone is waited out.
        if (drawer != nullptr && !wasWhole(*drawer) &&
            drawer->fields.placement().formers_size() < mostStrangers) {
            proto::Docket draft = drawer->fields;
            draft.mutable_placement()->add_formers(id);
            std::ignore = ledger_.issue({draft});
        }
        moveOn(node, false);
        return;
    }
    std::map<DocketId, std::uint64_t> has;
    for (int at = 0; at < std::min(manifest.ids_size(), manifest.revisions_size()); ++at) {
        has[docketIdIn(manifest.ids(at))] = manifest.revisions(at);
    }
    proto::NodeRequest request;
    request.set_settle(true);
    *request.add_dockets() = drawer->endorsed;
    std::size_t bytes = 0;
    for (const DocketId& each : ledger_.dockets().drawers().at(drawer->id).members) {
        const Docket& docket = *ledger_.dockets().find(each);
        if (member && has[each] < docket.fields.revision() && bytes < mostBytesSent &&
            request.dockets_size() < mostDocketsAtOnce) {
            *request.add_dockets() = docket.endorsed;
            bytes += docket.endorsed.ByteSizeLong();
        }
    }
    ask(node, request, [this, node](const proto::NodeReply&) { moveOn(node, false); });
}

void Reconciler::moveOn(std::size_t node, bool failed) {
    Contact& contact = contacts_[node];
    contact.agenda.resize(failed ? 0 : contact.agenda.size() - 1);
    if (!contact.agenda.empty()) {
        compare(node);
        return;
    }
    contact.gathered = true;
    contact.nextVisit = roster_.strand.now() + betweenVisits;
    believe(node);
}

} // namespace centipede::drive
