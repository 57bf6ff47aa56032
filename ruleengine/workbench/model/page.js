"use strict";
// Draws a mesh in NiceGUI's scene. A shell is two triangles; a three-cornered one repeats its last corner.
{
  const TRIANGLES = [0, 1, 2, 0, 2, 3];
  const GREY = "#b9c0c7";
  const views = new Map();

  async function viewOf(id) {
    while (!getElement(id)?.init_promise) await new Promise((done) => setTimeout(done, 100));
    const scene = getElement(id);
    // Without WebGL, the scene says so itself.
    if (!scene.renderer) return null;
    await scene.init_promise;
    const { THREE } = await import("nicegui-scene");
    if (views.get(id)?.scene !== scene) views.set(id, new MeshView(THREE, scene));
    return views.get(id);
  }

  class MeshView {
    constructor(THREE, scene) {
      Object.assign(this, { THREE, scene, camera: scene.camera, canvas: scene.renderer.domElement });
      this.camera.fov = 40;
      scene.controls.zoomToCursor = true;
      const render = scene.renderer.render.bind(scene.renderer);
      scene.renderer.render = (...parts) => this.hasChanged() && render(...parts);
      this.canvas.addEventListener("pointerdown", (event) => (this.down = event));
      this.canvas.addEventListener("click", (event) => this.pick(event));
    }

    // A large mesh is drawn only when it would look otherwise.
    hasChanged() {
      const { camera, canvas } = this;
      const state = [...camera.position, ...camera.quaternion, canvas.width, canvas.height].map((x) => x.toPrecision(6)).join();
      if (!this.faces || state === this.state) return false;
      const distance = camera.position.distanceTo(this.scene.controls.target);
      // What is near the eye is cut away, so that it hides no peak.
      [camera.near, camera.far] = [0.4 * distance, distance + 3 * this.bounds.radius];
      camera.updateProjectionMatrix();
      const pixels = (1.4 * canvas.height * this.size) / distance;
      this.lines.visible = pixels > 3 || this.corners.length < 80000;
      this.lines.material.opacity = Math.min(0.4, 0.1 + pixels / 50);
      this.state = state;
      canvas.dataset.at = this.at;
      return true;
    }

    build(points, corners) {
      const { THREE } = this;
      for (const old of this.faces ? [this.faces, this.lines] : []) old.removeFromParent().geometry.dispose();
      Object.assign(this, { points, corners });
      const count = corners.length / 4;
      const [places, sides] = [new Float32Array(18 * count), new Uint32Array(8 * count)];
      for (let at = 0; at < 6 * count; at++) {
        const node = corners[4 * Math.floor(at / 6) + TRIANGLES[at % 6]];
        for (let axis = 0; axis < 3; axis++) places[3 * at + axis] = points[3 * node + axis];
      }
      corners.forEach((node, at) => ([sides[2 * at], sides[2 * at + 1]] = [node, corners[at % 4 === 3 ? at - 3 : at + 1]]));
      const geometry = (values) => new THREE.BufferGeometry().setAttribute("position", new THREE.BufferAttribute(values, 3));
      const skin = { vertexColors: true, flatShading: true, side: THREE.DoubleSide, polygonOffset: true, polygonOffsetFactor: 1 };
      this.faces = new THREE.Mesh(geometry(places), new THREE.MeshLambertMaterial(skin));
      this.lines = new THREE.LineSegments(geometry(points).setIndex(new THREE.BufferAttribute(sides, 1)), new THREE.LineBasicMaterial({ color: 0, transparent: true }));
      this.scene.scene.add(this.faces, this.lines);
      this.faces.geometry.computeBoundingSphere();
      this.bounds = this.faces.geometry.boundingSphere;
    }

    colour(shares, heat) {
      const { THREE } = this;
      const [scale, colours] = [heat.map((text) => new THREE.Color(text)), new Float32Array(18 * shares.length)];
      const [colour, grey] = [new THREE.Color(), new THREE.Color(GREY)];
      shares.forEach((share, shell) => {
        const along = Math.min(Math.max(share, 0), 0.9999) * (scale.length - 1);
        if (Number.isNaN(share)) colour.copy(grey);
        else colour.lerpColors(scale[Math.floor(along)], scale[Math.floor(along) + 1], along % 1);
        for (let corner = 0; corner < 6; corner++) colour.toArray(colours, 18 * shell + 3 * corner);
      });
      this.faces.geometry.setAttribute("color", new THREE.BufferAttribute(colours, 3));
      this.state = "";
    }

    dot(points) {
      const { THREE } = this;
      this.dots?.removeFromParent();
      const geometry = new THREE.BufferGeometry().setAttribute("position", new THREE.BufferAttribute(points, 3));
      this.dots = new THREE.Points(geometry, new THREE.PointsMaterial({ color: "#1f4e79", size: 6, sizeAttenuation: false, depthTest: false }));
      this.scene.scene.add(this.dots);
    }

    cornersOf(shell) {
      return [...this.corners.subarray(4 * shell, 4 * shell + 4)].map((node) => new this.THREE.Vector3().fromArray(this.points, 3 * node));
    }

    lookAt(shell, isTop) {
      const [a, b, c, d] = this.cornersOf(shell ?? 0);
      const above = new this.THREE.Vector3(0.75, -0.45, 0.48);
      const normal = c.clone().sub(a).cross(d.clone().sub(b)).setLength(isTop ? 1 : -1);
      this.at = shell ?? "all";
      this.size = a.distanceTo(c) / 1.4;
      const [target, eye] = shell === null
        ? [this.bounds.center, above.setLength(2.9 * this.bounds.radius)]
        : [a.clone().lerp(c, 0.5), normal.addScaledVector(above, 0.6).setLength(22 * this.size)];
      this.scene.controls.target.copy(target);
      this.camera.position.copy(target).add(eye);
    }

    pick(event) {
      const hasTurned = Math.hypot(event.x - this.down.x, event.y - this.down.y) > 4;
      if (hasTurned || !this.faces) return;
      const ray = new this.THREE.Raycaster();
      ray.setFromCamera({ x: (2 * event.offsetX) / this.canvas.clientWidth - 1, y: 1 - (2 * event.offsetY) / this.canvas.clientHeight }, this.camera);
      const hit = ray.intersectObject(this.faces).find(({ point }) => point.clone().project(this.camera).z > -1);
      if (!hit) return;
      const shell = Math.floor(hit.faceIndex / 2);
      const gaps = this.cornersOf(shell).map((corner) => corner.distanceTo(hit.point));
      this.scene.$emit("picked", this.corners[4 * shell + gaps.indexOf(Math.min(...gaps))]);
    }
  }

  // Each call waits for those before it, so that an older mesh never replaces a newer one.
  let latest = Promise.resolve();
  const inTurn = (work) => (id, ...given) => void (latest = latest.finally(async () => {
    const view = await viewOf(id);
    if (view) await work(view, ...given);
  }));

  wb.showMesh = inTurn(async (view, name, digest, heat) => {
    const part = async (what) => (await fetch(`${window.path_prefix}/mesh/${name}/${what}`, { cache: "no-store" })).arrayBuffer();
    if (view.digest !== digest) {
      view.build(new Float32Array(await part("points")), new Uint32Array(await part("corners")));
      view.digest = digest;
      view.lookAt(null, true);
    }
    view.dot(new Float32Array(await part("spots")));
    view.colour(new Float32Array(await part("shares")), heat);
    view.canvas.dataset.shells = view.corners.length / 4;
  });
  wb.lookAt = inTurn((view, shell, isTop) => view.faces && view.lookAt(shell, isTop));
}
