// Calling the service.

/** `status` is 0 if there was no answer at all. */
export class Refusal extends Error {
  constructor(message, status = 0, headers = new Headers()) {
    super(message);
    Object.assign(this, { status, headers });
  }

  /** Whether the same request is sure to fail again. */
  get isFinal() {
    return 400 <= this.status && this.status < 500 && this.status !== 401;
  }
}

/** Return the response. `body` is an object to send as JSON, or a recording. */
export async function call(route, { query = {}, body, signal } = {}) {
  const isFile = body instanceof Blob;
  const headers = { "Content-Type": isFile ? "application/octet-stream" : "application/json" };
  const post = body && { method: "POST", headers, body: isFile ? body : JSON.stringify(body) };
  // The origin leaves out any name and password in the page's address, which `fetch` refuses.
  const address = new URL(`/v1/${route}`, location.origin);
  address.search = new URLSearchParams(Object.entries(query).filter(([, value]) => value !== null));
  const response = await fetch(address, { ...post, signal }).catch(() => {
    throw new Refusal("the service does not answer; check that it is still running");
  });
  if (response.ok) return response;
  const { detail } = await response.json().catch(() => ({ detail: "the service failed; try again" }));
  throw new Refusal(detail, response.status, response.headers);
}

export const json = async (route, options) => (await call(route, options)).json();

export function wavOf(base64) {
  return new Blob([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))], { type: "audio/wav" });
}

export function base64Of(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.slice(reader.result.lastIndexOf(",") + 1));
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(file);
  });
}
