#include "core/coding/code.hpp"

#include "core/base/text.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

namespace centipede {
namespace {

/// Nothing unless it is exactly that many numbers, with commas between them.
std::optional<std::vector<double>> numbersIn(std::string_view text, std::size_t count) {
    std::vector<double> numbers;
    for (const std::string_view piece : split(text, ",")) {
        numbers.push_back(parseNumber(trim(piece)).value_or(std::nan("")));
    }
    const bool sound = numbers.size() == count &&
                       std::cmp_equal(std::ranges::count(text, ','), count - 1) &&
                       std::ranges::none_of(numbers, [](double each) { return std::isnan(each); });
    return sound ? std::optional(numbers) : std::nullopt;
}

bool isWhole(double number) {
    return number == std::floor(number);
}

/// What is out of range stays so.
std::size_t asCount(double number) {
    return number >= 0 && number < 1e6 ? static_cast<std::size_t>(number) : 1'000'000;
}

Result<Code> checkedLocalCode(double data, double locals, double globals) {
    const Code code = localCode(asCount(data), asCount(locals), asCount(globals));
    if (!code.isLocal() || !code.isValid()) {
        return fail(Fault::BadInput,
                    "the code lrc:{},{},{} is impossible: L must be from 1 to K, and K + L + G at "
                    "most {}, or {} if L + G is at most {}",
                    data, locals, globals, Code::maxLocalShardsOfAnyRate, Code::maxLocalShards,
                    Code::maxParitiesBeyond);
    }
    return code;
}

} // namespace

bool Code::isValid() const {
    if (k < 1 || k > n || n > maxShards || reserve > maxShards - n) {
        return false;
    }
    return !isLocal() ||
           (reserve == 0 && locals <= std::min(k, n - k) &&
            n <= (n - k <= maxParitiesBeyond ? maxLocalShards : maxLocalShardsOfAnyRate));
}

ShardMask Code::group(std::size_t number) const {
    return (maskOf((number + 1) * k / locals) - maskOf(number * k / locals)) | maskOf(k + number);
}

ShardMask Code::groupOf(std::size_t shard) const {
    if (!isLocal() || shard >= k + locals) {
        return 0;
    }
    return group(shard >= k ? shard - k : ((shard + 1) * locals - 1) / k);
}

Result<Code> deriveLocalCode(std::size_t n, double alpha, double gamma) {
    if (n > Code::maxLocalShards || !(alpha >= 3) || !(gamma > 1)) {
        return fail(Fault::BadInput,
                    "clec takes at most {} nodes, an alpha of at least 3 and a gamma above 1",
                    Code::maxLocalShards);
    }
    // The paper's equations 6 to 8, with as many local parities as they allow.
    const auto nodes = static_cast<double>(n);
    for (std::size_t count = n; count > 0; --count) {
        const auto locals = static_cast<double>(count);
        const double faulty = std::floor((nodes - locals) / alpha);
        const double globals = 2 * faulty - 1;
        const double data = nodes - locals - globals;
        if (faulty >= 1 && locals <= data && nodes <= gamma * data + 1e-9) {
            return checkedLocalCode(data, locals, globals);
        }
    }
    return fail(Fault::BadInput,
                "no locally repairable code for {} nodes, one in {} of them faulty, fits in {} "
                "times the storage. Raise gamma, or change the other two",
                n, alpha, gamma);
}

Result<Code> parseCode(std::string_view text) {
    const std::string lower = lowerAscii(trim(text));
    const std::size_t colon = lower.find(':');
    const std::string kind = colon == std::string::npos ? "" : lower.substr(0, colon);
    const auto numbers = numbersIn(lower.substr(colon + 1), kind.empty() ? 2 : 3);
    if (numbers && kind == "clec" && isWhole(numbers->front())) {
        return deriveLocalCode(asCount(numbers->at(0)), numbers->at(1), numbers->at(2));
    }
    if (!numbers || !std::ranges::all_of(*numbers, isWhole) || (!kind.empty() && kind != "lrc")) {
        return fail(Fault::BadInput,
                    "the code {} is not N,K, lrc:K,L,G or clec:N,ALPHA,GAMMA. For example, 12,8 "
                    "means 12 holders, of which any 8 rebuild the footage",
                    quote(text));
    }
    if (kind == "lrc") {
        return checkedLocalCode(numbers->at(0), numbers->at(1), numbers->at(2));
    }
    const Code code{.n = asCount(numbers->at(0)), .k = asCount(numbers->at(1))};
    if (!code.isValid()) {
        return fail(Fault::BadInput,
                    "the code {},{} is impossible: K must be from 1 to N, and N at most {}",
                    numbers->at(0), numbers->at(1), Code::maxShards);
    }
    return code;
}

std::string formatCode(Code code) {
    return code.isLocal() ? fmt::format("lrc:{},{},{}", code.k, code.locals, code.globals())
                          : fmt::format("{},{}", code.n, code.k);
}

std::string titleOf(Code code) {
    return code.isLocal()
               ? fmt::format("Locally repairable {},{},{}", code.k, code.locals, code.globals())
               : fmt::format("Reed-Solomon {},{}", code.n, code.k);
}

} // namespace centipede
