#include "core/replication/etcd.hpp"

#include "core/replication/etcd_gateway.hpp"

#include <nlohmann/json.hpp>

#include <charconv>

namespace centipede {
namespace {

using Json = nlohmann::json;

constexpr std::string_view scheme = "https://";
constexpr int keysInPage = 2000;

/// The gateway takes only the usual alphabet, with padding.
std::string toWire(std::string_view bytes) {
    std::string text = toBase64(bytes);
    std::ranges::replace(text, '-', '+');
    std::ranges::replace(text, '_', '/');
    text.resize((text.size() + 3) / 4 * 4, '=');
    return text;
}

/// The gateway leaves out what is zero or empty.
const Json& field(const Json& object, const char* name) {
    static const Json absent;
    return object.is_object() && object.contains(name) ? object[name] : absent;
}

std::string textIn(const Json& value) {
    return value.is_string() ? value.get<std::string>() : "";
}

std::string bytesIn(const Json& value) {
    std::string text = textIn(value);
    std::ranges::replace(text, '+', '-');
    std::ranges::replace(text, '/', '_');
    std::erase(text, '=');
    return fromBase64(text).value_or("");
}

template <class Number>
Number numberIn(const Json& value) {
    const std::string text = textIn(value);
    Number number = 0;
    std::from_chars(text.data(), text.data() + text.size(), number);
    return number;
}

std::optional<Endpoint> firstAddressIn(const Json& urls) {
    const std::string url = urls.is_array() && !urls.empty() ? textIn(urls[0]) : "";
    const auto address = parseEndpoint(url.substr(std::min(url.size(), scheme.size())), 0);
    return address ? std::optional(*address) : std::nullopt;
}

/// The least key that is past all those with the prefix.
std::string endOf(std::string prefix) {
    while (prefix.ends_with('\xff')) {
        prefix.pop_back();
    }
    if (prefix.empty()) {
        return {'\0'};
    }
    ++prefix.back();
    return prefix;
}

class Etcd final : public Ensemble {
public:
    Etcd(Credentials credentials, std::vector<Endpoint> members)
        : gateway_(std::move(credentials), std::move(members)) {}

    Result<Entries> read(const std::string& prefix, const std::string& first) override {
        Entries entries;
        Json request{{"range_end", toWire(endOf(prefix))}, {"limit", keysInPage}};
        for (std::string from = std::max({prefix, first, std::string{'\0'}});;) {
            request["key"] = toWire(from);
            CENTIPEDE_TRY(const Json page, gateway_.ask("/v3/kv/range", request));
            const std::size_t before = entries.size();
            for (const Json& each : field(page, "kvs")) {
                entries[bytesIn(field(each, "key"))] = {
                    bytesIn(field(each, "value")),
                    numberIn<Revision>(field(each, "create_revision"))};
            }
            if (field(page, "more") != true || entries.size() == before) {
                return entries;
            }
            from = entries.rbegin()->first + '\0';
            request.emplace("revision", field(field(page, "header"), "revision"));
        }
    }

    Result<bool> write(const std::vector<Condition>& conditions,
                       const std::vector<Write>& writes) override {
        Json request;
        for (const Condition& condition : conditions) {
            Json compare{{"key", toWire(condition.key)},
                         {"result", "EQUAL"},
                         {"target", condition.value ? "VALUE" : "CREATE"}};
            compare[condition.value ? "value" : "create_revision"] =
                condition.value ? toWire(*condition.value) : std::to_string(condition.created);
            request["compare"].push_back(std::move(compare));
        }
        for (const Write& each : writes) {
            request["success"].push_back({{"request_put",
                                           {{"key", toWire(each.key)},
                                            {"value", toWire(each.value)},
                                            {"lease", std::to_string(each.lease)}}}});
        }
        CENTIPEDE_TRY(const Json answer, gateway_.ask("/v3/kv/txn", request));
        return field(answer, "succeeded") == true;
    }

    Result<Lease> grant(std::chrono::seconds life) override {
        CENTIPEDE_TRY(const Json answer, gateway_.ask("/v3/lease/grant", {{"TTL", life.count()}}));
        return numberIn<Lease>(field(answer, "ID"));
    }

    Result<bool> renew(Lease lease) override {
        CENTIPEDE_TRY(const Json answer,
                      gateway_.ask("/v3/lease/keepalive", {{"ID", std::to_string(lease)}}));
        return numberIn<std::int64_t>(field(field(answer, "result"), "TTL")) > 0;
    }

    Status revoke(Lease lease) override {
        return tell("/v3/lease/revoke", {{"ID", std::to_string(lease)}});
    }

    Result<std::vector<Member>> members() override {
        CENTIPEDE_TRY(const Json answer,
                      gateway_.ask("/v3/cluster/member/list", {{"linearizable", true}}));
        std::vector<Member> all;
        std::vector<Endpoint> voters;
        for (const Json& each : field(answer, "members")) {
            all.push_back({.id = numberIn<MemberId>(field(each, "ID")),
                           .peer = firstAddressIn(field(each, "peerURLs")).value_or(Endpoint()),
                           .learner = field(each, "isLearner") == true,
                           .client = firstAddressIn(field(each, "clientURLs"))});
            if (all.back().client && !all.back().learner) {
                voters.push_back(*all.back().client);
            }
        }
        gateway_.setMembers(std::move(voters));
        return all;
    }

    Status addLearner(const Endpoint& peer) override {
        return tell("/v3/cluster/member/add",
                    {{"peerURLs", Json::array({etcdUrl(peer)})}, {"isLearner", true}});
    }

    Status promote(MemberId member) override {
        return tell("/v3/cluster/member/promote", {{"ID", std::to_string(member)}});
    }

    Status remove(MemberId member) override {
        return tell("/v3/cluster/member/remove", {{"ID", std::to_string(member)}});
    }

    bool answers(const Endpoint& client) override {
        const Result<Json> status = gateway_.askOne(client, "/v3/maintenance/status", "{}");
        return status && numberIn<MemberId>(field(*status, "leader")) != 0;
    }

private:
    Status tell(const std::string& path, const Json& request) {
        return gateway_.ask(path, request).transform([](const Json&) {});
    }

    EtcdGateway gateway_;
};

} // namespace

std::string etcdUrl(const Endpoint& address) {
    return std::string(scheme) + formatEndpoint(address);
}

Result<std::shared_ptr<Ensemble>> openEtcd(const Vault& vault, std::vector<Endpoint> members) {
    CENTIPEDE_TRY(const Credentials authority, vault.authority(secureRandom(), systemTime()));
    CENTIPEDE_TRY(Credentials own, enrol(authority, {Role::Coordinator, "coordinator"},
                                         secureRandom(), systemTime()));
    return std::make_shared<Etcd>(std::move(own), std::move(members));
}

} // namespace centipede
