#include "core/live/webhook.hpp"

#include "core/base/log.hpp"
#include "core/base/text.hpp"
#include "core/base/time_text.hpp"
#include "core/proto/catalog.pb.h"

#include <csignal>
#include <httplib.h>
#include <nlohmann/json.hpp>

namespace centipede {
namespace {

constexpr int attempts = 5;

Status postOnce(const std::string& address, const std::string& json) {
    const std::size_t host = address.find("://") + 3;
    const std::size_t path = std::min(address.find('/', host), address.size());
    const std::size_t at = address.substr(0, path).rfind('@');
    const std::size_t named = at == std::string::npos ? host : at + 1;
    try {
        httplib::Client client(address.substr(0, host) + address.substr(named, path - named));
        if (named > host) {
            const std::string login = address.substr(host, at - host);
            const std::size_t colon = std::min(login.find(':'), login.size());
            client.set_basic_auth(login.substr(0, colon),
                                  login.substr(std::min(colon + 1, login.size())));
        }
        client.set_connection_timeout(3s);
        client.set_read_timeout(3s);
        client.set_write_timeout(3s);
        client.set_url_encode(false);
        const auto reply = client.Post(path < address.size() ? address.substr(path) : "/", json,
                                       "application/json");
        if (!reply || reply->status / 100 != 2) {
            return fail(Fault::Unavailable, "{}",
                        reply ? fmt::format("it answered {}", reply->status)
                              : httplib::to_string(reply.error()));
        }
    } catch (const std::exception&) {
        return fail(Fault::BadInput, "its address is malformed");
    }
    return {};
}

} // namespace

std::string alertAsJson(const std::string& site, const proto::Alert& alert) {
    nlohmann::ordered_json json{
        {"site", site},
        {"id", alert.id()},
        {"kind", lowerAscii(proto::Alert::Kind_Name(alert.kind()))},
        {"state", alert.cleared() == 0 ? "raised" : "cleared"},
        {"text", alert.text()},
        {"cameras", std::vector<std::string>(alert.cameras().begin(), alert.cameras().end())},
        {"raised", formatTime(fromMicros(alert.raised()))},
        {"acknowledged_by", alert.acknowledged_by()}};
    if (alert.cleared() != 0) {
        json["cleared"] = formatTime(fromMicros(alert.cleared()));
    }
    if (alert.kind() == proto::Alert::AREA) {
        json["area"] = {{"lat", alert.lat()}, {"lon", alert.lon()}, {"radius_m", alert.radius_m()}};
    }
    return json.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

Webhook::Webhook() : thread_([this](const std::stop_token& stop) { deliver(stop); }) {}

void Webhook::post(std::string address, std::string json) {
    const std::scoped_lock lock(mutex_);
    waiting_.emplace_back(std::move(address), std::move(json));
    if (waiting_.size() > mostWaiting) {
        waiting_.pop_front();
    }
    wake_.notify_one();
}

void Webhook::deliver(const std::stop_token& stop) {
    // A server that hangs up during a TLS write must not end the process.
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGPIPE);
    pthread_sigmask(SIG_BLOCK, &signals, nullptr);
    std::unique_lock lock(mutex_);
    while (wake_.wait(lock, stop, [this] { return !waiting_.empty(); }) && !stop.stop_requested()) {
        const auto [address, json] = std::move(waiting_.front());
        waiting_.pop_front();
        for (int attempt = 1; attempt <= attempts && !stop.stop_requested(); ++attempt) {
            lock.unlock();
            const Status posted = postOnce(address, json);
            lock.lock();
            if (posted) {
                break;
            }
            log(attempt == attempts ? LogLevel::Warning : LogLevel::Debug,
                "the webhook did not take an alert: {}", posted.error().message);
            wake_.wait_for(lock, stop, 500ms * attempt * attempt, [] { return false; });
        }
    }
}

} // namespace centipede
