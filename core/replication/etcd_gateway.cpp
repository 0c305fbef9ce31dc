#include "core/replication/etcd_gateway.hpp"

#include "core/base/text.hpp"

#include <httplib.h>
#include <nlohmann/json.hpp>

#include <csignal>

namespace centipede {
namespace {

constexpr Duration eachAttempt = 1s;
constexpr Duration forEachMebibyte = 1s;
constexpr std::size_t mostAnswerBytes = 256 * mebibyte;

/// gRPC's codes for a bad argument, a missing lease, an exhausted quota, a failed precondition and
/// a compacted revision.
constexpr std::array finalCodes{3, 5, 8, 9, 11};

/// A member that hangs up during a TLS write must not end the process.
void blockBrokenPipe() {
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGPIPE);
    pthread_sigmask(SIG_BLOCK, &signals, nullptr);
}

Result<nlohmann::json> interpret(int status, const std::string& body) {
    nlohmann::json answer = nlohmann::json::parse(body, nullptr, false);
    if (!answer.is_object()) {
        return fail(Fault::Unavailable, "it answered {}, and not in JSON", status);
    }
    if (status == 200 && !answer.contains("error")) {
        return answer;
    }
    const std::string text =
        answer["error"].is_string() ? answer["error"].get<std::string>() : "it could not do that";
    const bool final = answer["code"].is_number_integer() &&
                       std::ranges::contains(finalCodes, answer["code"].get<int>()) &&
                       !text.contains("not supported for learner");
    return fail(final ? Fault::Refused : Fault::Unavailable, "{}", printable(text));
}

} // namespace

EtcdGateway::EtcdGateway(Credentials credentials, std::vector<Endpoint> members)
    : credentials_(std::move(credentials)), members_(std::move(members)) {}

EtcdGateway::~EtcdGateway() {
    blockBrokenPipe();
}

void EtcdGateway::setMembers(std::vector<Endpoint> members) {
    const std::scoped_lock lock(mutex_);
    if (!members.empty() && !std::ranges::is_permutation(members, members_)) {
        members_ = std::move(members);
        idle_.clear();
    }
}

std::unique_ptr<httplib::SSLClient> EtcdGateway::takeLine(const Endpoint& member) {
    if (const std::scoped_lock lock(mutex_); auto idle = idle_.extract(member)) {
        return std::move(idle.mapped());
    }
    auto line = std::make_unique<httplib::SSLClient>(
        member.host, member.port, credentials_.certificate.handle(), credentials_.key.handle());
    // The library's own check would trust the system's authorities as well as ours.
    line->enable_server_certificate_verification(false);
    SSL_CTX* context = line->ssl_context();
    if (context == nullptr || SSL_CTX_set_min_proto_version(context, TLS1_3_VERSION) != 1 ||
        X509_STORE_add_cert(SSL_CTX_get_cert_store(context), credentials_.authority.handle()) !=
            1) {
        return nullptr;
    }
    SSL_CTX_set_verify(context, SSL_VERIFY_PEER, nullptr);
    line->set_keep_alive(true);
    line->set_tcp_nodelay(true);
    line->set_decompress(false);
    line->set_connection_timeout(eachAttempt);
    return line;
}

Result<nlohmann::json> EtcdGateway::askOne(const Endpoint& member, const std::string& path,
                                           const std::string& body) {
    blockBrokenPipe();
    std::unique_ptr<httplib::SSLClient> line = takeLine(member);
    if (!line) {
        return fail(Fault::Internal, "could not set up TLS");
    }
    const Duration wait = eachAttempt + forEachMebibyte * (body.size() / mebibyte);
    line->set_read_timeout(wait);
    line->set_write_timeout(wait);
    httplib::Request request;
    request.method = "POST";
    request.path = path;
    // A member that is cut off then says so, where it would wait.
    request.headers = {{"Content-Type", "application/json"}, {"Grpc-Metadata-Hasleader", "true"}};
    request.body = body;
    std::string answer;
    request.content_receiver = [&](const char* bytes, std::size_t size, std::uint64_t,
                                   std::uint64_t) {
        answer.append(bytes, size);
        return answer.size() <= mostAnswerBytes;
    };
    const httplib::Result reply = line->send(request);
    if (!reply) {
        ERR_clear_error();
        return fail(Fault::Unavailable, "{}", lowerAscii(httplib::to_string(reply.error())));
    }
    {
        const std::scoped_lock lock(mutex_);
        idle_.emplace(member, std::move(line));
    }
    return interpret(reply->status, answer);
}

Result<nlohmann::json> EtcdGateway::ask(const std::string& path, const nlohmann::json& request) {
    const std::string body = request.dump();
    const SteadyTime deadline = steadyTime() + patience;
    std::string last = "there are none";
    while (steadyTime() < deadline) {
        std::unique_lock lock(mutex_);
        if (members_.empty()) {
            break;
        }
        const Endpoint member = members_.front();
        lock.unlock();
        Result<nlohmann::json> answer = askOne(member, path, body);
        if (answer || answer.error().fault != Fault::Unavailable) {
            return answer;
        }
        last = fmt::format("{}: {}", formatEndpoint(member), answer.error().message);
        lock.lock();
        if (members_.front() == member) {
            std::ranges::rotate(members_, members_.begin() + 1);
        }
        lock.unlock();
        std::this_thread::sleep_for(25ms);
    }
    return fail(Fault::Unavailable, "no majority of the catalog's replicas answers ({})", last);
}

} // namespace centipede
